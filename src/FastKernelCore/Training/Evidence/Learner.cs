using System.Collections.Concurrent;

namespace FastKernelCore;

/// <summary>A point of the search: a geometry, its best expansion, and the problem that this solves.</summary>
internal sealed record Checkpoint(Geometry Geometry, Evaluation Fit, WorkingProblem Problem, Matrix Fitted);

/// <summary>Fits geometries to one set of training rows. It owns the pooled memory of their passes.</summary>
internal sealed class Learner : IDisposable
{
    private readonly PooledArray _memory;
    private readonly Evidence _evidence;
    private readonly Criterion _criterion;
    private readonly ConcurrentDictionary<ColumnGrid, CodedColumn> _coded = [];
    private readonly Workers _workers;

    /// <summary>Its memory has room for the plan's whole sample.</summary>
    public Learner(TrainingSet set, Criterion criterion, LearningPlan plan, Workers workers)
    {
        (Set, _criterion, _workers) = (set, criterion, workers);
        _memory = workers.Rent((int)Evidence.MemoryLength(plan.Rows, plan.Warps, plan.MostCenters, criterion.Outputs));
        _evidence = new Evidence(plan.Kind, _memory.Values, workers);
    }

    private Learner(TrainingSet set, Learner lender) =>
        (Set, _criterion, _evidence, _workers) = (set, lender._criterion, lender._evidence, lender._workers);

    /// <summary>Raw rows.</summary>
    public TrainingSet Set { get; }

    /// <summary>A learner of other rows that borrows this one's memory, and needs no disposing.</summary>
    public Learner On(TrainingSet set) => new(set, this);

    public CodedColumn[] Columns(Geometry geometry) => Columns([.. geometry.Warps.Select(warp => warp.Grid)]);

    public CodedColumn[] Columns(ColumnGrid[] grids)
    {
        var columns = new CodedColumn[grids.Length];
        _workers.For(grids.Length, j =>
            columns[j] = _coded.GetOrAdd(grids[j], grid => CodedColumn.Of(grid, Set.Rows.Column(grid.Column))));
        return columns;
    }

    public WorkingProblem FirstProblem() => _criterion.Problem(Set, null);

    /// <summary>The negative log evidence; infinite if the system is singular.</summary>
    public double Value(Geometry geometry, WorkingProblem problem) =>
        _evidence.Evaluate(geometry, Columns(geometry), problem, withGradient: false)?.Value ?? double.PositiveInfinity;

    /// <summary>The start, and then a checkpoint after every few steps, for as long as they find lower points.</summary>
    /// <remarks>Only one descent of a learner may be under way at a time.</remarks>
    public IEnumerable<Checkpoint> Descend(Geometry start, Freedom freedom, Matrix? fitted, int stepsBetween)
    {
        var coordinates = new Coordinates(start, freedom);
        CodedColumn[] columns = Columns(start);
        WorkingProblem problem = _criterion.Problem(Set, fitted);
        (Geometry Geometry, Evaluation? Fit) last = (start, null);
        var search = new Lbfgs(
            (point, gradient) =>
            {
                Geometry at = coordinates.At(point);
                last = (at, _evidence.Evaluate(at, columns, problem, withGradient: true));
                return last.Fit is { } fit ? fit.Value + coordinates.Chain(at, fit.Gradient!, gradient) : double.PositiveInfinity;
            },
            new double[coordinates.Length]);
        for (bool moving = true; last.Fit is not null;)
        {
            fitted = _evidence.Fitted(last.Geometry, problem, last.Fit.Solution);
            yield return new Checkpoint(last.Geometry, last.Fit with { Gradient = null }, problem, fitted);
            if (!moving)
                yield break;
            if (_criterion.Adapts)
            {
                problem = _criterion.Problem(Set, fitted);
                search.Reevaluate();
            }
            int steps = 0;
            while (steps < stepsBetween && search.Step())
                steps++;
            moving = steps > 0;
        }
    }

    public void Dispose() => _memory.Dispose();
}
