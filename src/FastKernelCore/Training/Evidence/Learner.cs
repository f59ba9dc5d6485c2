using System.Collections.Concurrent;

namespace FastKernelCore;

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
        Set = set;
        _criterion = criterion;
        _workers = workers;
        _memory = workers.Rent((int)plan.PassValues);
        _evidence = new Evidence(plan.Kind, _memory.Values, workers);
    }

    private Learner(TrainingSet set, Learner lender)
    {
        Set = set;
        _criterion = lender._criterion;
        _workers = lender._workers;
        _evidence = lender._evidence;
    }

    /// <summary>Raw rows.</summary>
    public TrainingSet Set { get; }

    /// <summary>A learner of other rows that borrows this one's memory, and needs no disposing.</summary>
    public Learner On(TrainingSet set) => new(set, this);

    /// <summary>The rows, with a column for each of the geometry's warps.</summary>
    public CodedColumn[] Columns(Geometry geometry)
    {
        CodedColumn Code(ColumnGrid grid) => CodedColumn.Of(grid.Knots, Set.Rows.Column(grid.Column));
        var columns = new CodedColumn[geometry.Warps.Length];
        _workers.For(columns.Length, j => columns[j] = _coded.GetOrAdd(geometry.Warps[j].Grid, Code));
        return columns;
    }

    /// <inheritdoc cref="Criterion.Problem"/>
    public WorkingProblem Problem(Matrix? fitted) => _criterion.Problem(Set, fitted);

    /// <summary>The negative log evidence; infinite if the system is singular.</summary>
    public double Value(Geometry geometry, WorkingProblem problem) =>
        _evidence.Evaluate(geometry, Columns(geometry), problem, withGradient: false)?.Value ?? double.PositiveInfinity;

    /// <summary>A descent that has taken no step yet; null if the system is singular.</summary>
    public EvidenceDescent? Start(Geometry start, Trainable trainable, Matrix? fitted)
    {
        var coordinates = new Coordinates(start, trainable);
        Func<Matrix, WorkingProblem>? reweight = _criterion.Reweights ? Problem : null;
        var descent = new EvidenceDescent(_evidence, Columns(start), coordinates, Problem(fitted), reweight);
        return descent.IsSingular ? null : descent;
    }

    public void Dispose() => _memory.Dispose();
}
