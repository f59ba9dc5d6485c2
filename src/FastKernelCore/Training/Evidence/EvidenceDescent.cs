namespace FastKernelCore;

/// <summary>L-BFGS on one fold's negative log evidence plus its prior, a few steps at a time.</summary>
/// <remarks>It borrows its learner's memory, so only one descent of a learner may be under way at a time.</remarks>
internal sealed class EvidenceDescent
{
    private readonly Evidence _evidence;
    private readonly CodedColumn[] _columns;
    private readonly Coordinates _coordinates;
    private readonly Func<Matrix, WorkingProblem>? _reweight;
    private readonly Lbfgs _search;
    private WorkingProblem _problem;

    /// <summary>The cache of <see cref="Evaluate"/>.</summary>
    private Evaluated? _cached;

    private Checkpoint? _current;
    private bool _hasConverged;

    /// <param name="evidence">Evaluates.</param>
    /// <param name="columns">The training rows.</param>
    /// <param name="coordinates">The start, and what moves.</param>
    /// <param name="problem">What to fit first.</param>
    /// <param name="reweight">For a robust loss: the problem that follows from some fitted outputs.</param>
    public EvidenceDescent(
        Evidence evidence, CodedColumn[] columns, Coordinates coordinates, WorkingProblem problem,
        Func<Matrix, WorkingProblem>? reweight)
    {
        _evidence = evidence;
        _columns = columns;
        _coordinates = coordinates;
        _problem = problem;
        _reweight = reweight;
        _search = new Lbfgs(Objective, new double[coordinates.Length]);
        _current = CheckpointAt(_search.Point);
    }

    /// <summary>Whether the system is singular to rounding at the start, so that there is no checkpoint.</summary>
    public bool IsSingular => _current is null;

    public Checkpoint Current => _current!;

    /// <summary>Takes up to so many steps. False if it has found no lower point, and will not.</summary>
    public bool Advance(int maxSteps)
    {
        if (_hasConverged)
            return false;
        if (_reweight is not null)
        {
            _problem = _reweight(Current.Fitted);
            _search.Reevaluate();
        }
        int steps = 0;
        while (steps < maxSteps && _search.Step())
            steps++;
        Checkpoint? next = CheckpointAt(_search.Point);
        _current = next ?? _current;
        _hasConverged = steps == 0 || next is null;
        return !_hasConverged;
    }

    private double Objective(double[] point, double[] gradient)
    {
        (_, _, Geometry geometry, Evaluation? fit) = Evaluate(point);
        return fit is null
            ? double.PositiveInfinity
            : fit.Value + _coordinates.Chain(geometry, fit.Gradient!, gradient);
    }

    private Checkpoint? CheckpointAt(double[] point)
    {
        (_, _, Geometry geometry, Evaluation? fit) = Evaluate(point);
        if (fit is null)
            return null;
        Matrix fitted = _evidence.Fitted(geometry, _problem, fit.Solution);
        return new Checkpoint(geometry, fit with { Gradient = null }, _problem, fitted);
    }

    /// <summary>A checkpoint is at the point that the line search has just tried, so the last result is kept.</summary>
    private Evaluated Evaluate(double[] point)
    {
        if (_cached is null || !ReferenceEquals(_cached.Problem, _problem) || !_cached.Point.SequenceEqual(point))
        {
            Geometry geometry = _coordinates.At(point);
            Evaluation? fit = _evidence.Evaluate(geometry, _columns, _problem, withGradient: true);
            _cached = new Evaluated([.. point], _problem, geometry, fit);
        }
        return _cached;
    }

    private sealed record Evaluated(double[] Point, WorkingProblem Problem, Geometry Geometry, Evaluation? Fit);
}
