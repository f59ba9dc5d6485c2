namespace FastKernelCore;

/// <summary>A way to pick centers. Get one from <see cref="Selectors"/>; any serves every method that takes centers.</summary>
public abstract class Selector
{
    private protected Selector(string name) => Name = name;

    /// <summary>The selector's name on the command line.</summary>
    public string Name { get; }

    /// <summary>Whether it finds a number of centers by itself when it is given none.</summary>
    internal virtual bool FindsCount => false;

    /// <summary>Whether its choice changes with the kernel's width.</summary>
    internal virtual bool UsesKernel => false;

    /// <summary>Whether it can stop at a <see cref="SelectionRequest.Tolerance"/>.</summary>
    internal virtual bool TakesTolerance => false;

    /// <summary>Whether its own number of centers is final, so that tuning tries no other.</summary>
    internal virtual bool FixesCount => false;

    /// <summary>Whether a center is a mean of rows, and so would carry their labels into their own validation.</summary>
    internal virtual bool AveragesRows => false;

    /// <summary>How to get fewer centers from it, as a sentence.</summary>
    internal virtual string WayToFewer => "Ask for fewer centers.";

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    internal abstract CenterSet Select(SelectionRequest request);

    /// <summary>Its choice with the Cholesky factor of all rows, if it finds one on the way; otherwise null.</summary>
    internal virtual CholeskyFactor? Factor(SelectionRequest request) => null;

    /// <summary>Its choice from one pass over every row, if it needs no sample; otherwise null.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="kernel">The kernel of the fit.</param>
    /// <param name="most">The most centers, if the user has said.</param>
    /// <param name="requireRoom">Told the number of centers as it grows.</param>
    internal virtual CenterSet? SelectInOnePass(UnlabelledData data, Kernel kernel, int? most, Action<int> requireRoom) => null;
}

/// <summary>What a selector may look at.</summary>
/// <param name="Rows">The scaled rows.</param>
/// <param name="Kernel">The kernel of the fit.</param>
/// <param name="Count">The most centers, at most the rows; null only for a selector that finds a count.</param>
/// <param name="Map">What mapped the rows.</param>
/// <param name="Run">The seed, threads and notes of the fit.</param>
internal sealed record SelectionRequest(Rows Rows, Kernel Kernel, int? Count, FeatureMap Map, FitRun Run)
{
    public const double DefaultTolerance = 0.01;

    /// <summary>For classification, each row's class, counted from 0.</summary>
    public int[]? Classes { get; init; }

    /// <summary>The share of the trace that may be left unspanned. Default 0.01, or 0 where a count is given.</summary>
    public double Tolerance { get; init; } = Count is null ? DefaultTolerance : 0;
}

/// <summary>Chosen centers.</summary>
/// <param name="Centers">In scaled units.</param>
/// <param name="RowNumbers">For each center, the row that it is, or −1.</param>
/// <param name="Weights">The rows that each center stands for, if the selector knows.</param>
internal sealed record CenterSet(Rows Centers, int[] RowNumbers, double[]? Weights = null)
{
    public static CenterSet OfRows(Rows rows, int[] rowNumbers) => new(rows.Gather(rowNumbers), rowNumbers);

    public static CenterSet All(Rows rows) => new(rows, [.. Enumerable.Range(0, rows.Count)]);

    /// <summary>The centers at the given places, in that order.</summary>
    public CenterSet Gather(int[] places) =>
        new(Centers.Gather(places), [.. places.Select(c => RowNumbers[c])],
            Weights is null ? null : [.. places.Select(c => Weights[c])]);
}
