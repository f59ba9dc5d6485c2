namespace FastKernelCore;

/// <summary>Chosen centers.</summary>
/// <param name="Centers">In scaled units.</param>
/// <param name="RowNumbers">For each center, the row that it is, or −1.</param>
/// <param name="Weights">The rows that each center stands for, if the selector knows.</param>
internal sealed record CenterSet(Rows Centers, int[] RowNumbers, double[]? Weights = null)
{
    public static CenterSet OfRows(Rows rows, int[] rowNumbers) => new(rows.Gather(rowNumbers), rowNumbers);

    public static CenterSet All(Rows rows) => new(rows, [.. Enumerable.Range(0, rows.Count)]);

    /// <summary>The centers at the given places, in that order.</summary>
    public CenterSet Gather(int[] places)
    {
        int[] rowNumbers = [.. places.Select(c => RowNumbers[c])];
        double[]? weights = Weights is null ? null : [.. places.Select(c => Weights[c])];
        return new CenterSet(Centers.Gather(places), rowNumbers, weights);
    }
}
