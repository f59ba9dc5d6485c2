namespace FastKernelCore;

/// <summary>What a selector may look at.</summary>
/// <param name="Rows">The scaled rows.</param>
/// <param name="Kernel">The kernel of the fit.</param>
/// <param name="Count">The most centers, up to the rows; null only for a selector that finds a count.</param>
/// <param name="Map">What mapped the rows.</param>
/// <param name="Run">The seed, threads and notes of the fit.</param>
internal sealed record SelectionRequest(Rows Rows, Kernel Kernel, int? Count, FeatureMap Map, FitRun Run)
{
    public const double DefaultTolerance = 0.01;

    /// <summary>For classification, each row's class, counted from 0.</summary>
    public int[]? Classes { get; init; }

    /// <summary>The share of the trace that may be left unspanned. Default 0.01, or 0 where a count is given.</summary>
    public double Tolerance { get; init; } = Count is null ? DefaultTolerance : 0;

    /// <summary>The row numbers of each class, by its first row. Without classes, all rows are one group.</summary>
    public int[][] RowsByClass()
    {
        IEnumerable<int> rows = Enumerable.Range(0, Rows.Count);
        return Classes is null ? [[.. rows]] : [.. rows.GroupBy(row => Classes[row]).Select(group => group.ToArray())];
    }
}
