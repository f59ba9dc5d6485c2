namespace FastKernelCore;

/// <summary>
/// Adds rows' features to <see cref="Moments"/> tile by tile, so that no rows × centers matrix is held.
/// </summary>
internal static class MomentAccumulator
{
    /// <summary>
    /// The doubles that <see cref="Add"/> takes: a packed batch, and its rows before and after whitening.
    /// </summary>
    public static double WorkValues(long rows, int width)
    {
        int count = (int)Math.Min(rows, int.MaxValue);
        int inBlocks = Environment.ProcessorCount * Blocking.ProductRows;
        double atOnce = Math.Min(PackedGram.CapacityFor(count, width), inBlocks);
        return PackedGram.WorkValues(count, width) + 2 * atOnce * width;
    }

    public static void Add(
        Whitener whitener, Moments moments, Rows rows, ReadOnlyMemory<double> targets, ReadOnlyMemory<double> weights,
        Workers workers)
    {
        int width = moments.Sums.Columns;
        using var gram = new PackedGram(rows.Count, width, workers.Arena);
        for (int first = 0; first < rows.Count; first += gram.Capacity)
        {
            Rows batch = rows.Slice(first, Math.Min(gram.Capacity, rows.Count - first));
            whitener.ForBlocks(batch.Count, workers, (top, height) =>
            {
                using var memory = workers.Rent(height * width);
                var extended = new Matrix(memory.Values, height, width);
                ReadOnlySpan<double> ownTargets = targets.Span[((first + top) * moments.Targets)..];
                ReadOnlySpan<double> ownWeights = weights.IsEmpty ? [] : weights.Span[(first + top)..];
                whitener.Extend(batch.Slice(top, height), ownTargets, ownWeights, extended, 0, workers.Serial);
                gram.Set(top, extended);
            });
            gram.AddTo(moments.Sums, batch.Count, workers);
        }
    }
}
