namespace FastKernelCore;

/// <summary>Adds rows' features to <see cref="Moments"/> tile by tile, so that no rows × centers matrix is held.</summary>
internal static class MomentAccumulator
{
    /// <summary>Whole passes of the product's depth, and whole blocks of its rows.</summary>
    public const int TileRows = 4 * Blocking.ProductRows;

    /// <summary>The doubles that a map, an accumulator and its moments hold at their peak.</summary>
    public static double PeakValues(int centers) => 3.0 * centers * centers + 2.0 * TileRows * centers;

    public static void Add(
        Whitener whitener, Moments moments, Rows rows, ReadOnlyMemory<double> targets, ReadOnlyMemory<double> weights,
        Workers workers)
    {
        int width = moments.Sums.Columns, most = Math.Min(rows.Count, TileRows);
        using var memory = new Borrowed(Guard.ArrayLength(most, width));
        var extended = new Matrix(memory.Values, most, width);
        for (int top = 0; top < rows.Count; top += TileRows)
        {
            int height = Math.Min(TileRows, rows.Count - top);
            whitener.Extend(
                rows.Slice(top, height), targets[(top * moments.Targets)..],
                weights.IsEmpty ? default : weights[top..], extended, workers);
            moments.Add(extended.View.Block(0, 0, height, extended.Columns), workers);
        }
    }
}
