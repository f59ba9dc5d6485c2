namespace FastKernelCore;

/// <summary>
/// Products with the rows' Nyström features that never form them. A pass computes each kernel value once and uses it
/// while it is in the cache, so nothing of size rows × centers is stored.
/// </summary>
internal sealed class FeaturePass(NystromMap map, TrainingSet set, Workers workers)
{
    /// <summary>Rows are cut into this many pieces at most, each with its own partial sums.</summary>
    public const int Pieces = 32;

    /// <summary>Kernel rows that are held at once: two strips of the tile.</summary>
    private const int HeldRows = 2 * Blocking.TileRows;

    /// <summary>What a pass costs for one row and center, in the operations of a matrix product.</summary>
    public static double CostPerValue(TrainingSet set) => 2.0 * set.Rows.Columns + 16.0 * set.Targets.Columns + 36;

    /// <summary>L⁻ᵀ w for each row w, as outputs × centers.</summary>
    public Matrix Coefficients(Matrix weights)
    {
        var coefficients = new Matrix(weights.Rows, map.Rank);
        workers.ForBlocks(map.Rank, Blocking.RowBlock, (top, height) =>
        {
            for (int i = top; i < top + height; i++)
            {
                for (int t = 0; t < weights.Rows; t++)
                    coefficients[t, i] = Vectors.Dot<double>(map.Whitening.Row(i)[i..], weights.Row(t)[i..]);
            }
        });
        return coefficients;
    }

    /// <summary>Σ w v φ and Σ w v over the rows, for each output's v of a row and its kernel values.</summary>
    public (Matrix Features, double[] Totals) Sums(int outputs, Func<int, int, ReadOnlySpan<double>, double> value)
    {
        int rank = map.Rank;
        int block = Blocking.Blocks(set.Count, Pieces);
        var partial = new Matrix[Blocking.Blocks(set.Count, block)];
        workers.ForBlocks(set.Count, block, (top, height) =>
        {
            using var pooled = workers.Rent(HeldRows * rank);
            double[] held = pooled.Values;
            var sums = new Matrix(outputs, rank + 1);
            partial[top / block] = sums;
            for (int i = 0; i < height; i++)
            {
                if (i % HeldRows == 0)
                {
                    workers.Cancellation.ThrowIfCancellationRequested();
                    Rows strip = set.Rows.Slice(top + i, Math.Min(HeldRows, height - i));
                    map.Packed.Fill(strip.Values.Span, held, rank, Workers.Single);
                }
                Span<double> values = held.AsSpan(i % HeldRows * rank, rank);
                for (int t = 0; t < outputs; t++)
                {
                    double weighted = set.Weight(top + i) * value(top + i, t, values);
                    Vectors.AddScaled<double>(sums.Row(t)[..rank], weighted, values);
                    sums[t, rank] += weighted;
                }
            }
        });
        Matrix total = partial[0];
        foreach (Matrix sums in partial.Skip(1))
            Vectors.AddScaled<double>(total.Values, 1, sums.Values);

        // The sums are whitened last, a band of features at a time.
        const int Band = 512;
        var features = new Matrix(outputs, rank);
        workers.ForBlocks(rank, Band, (first, width) =>
        {
            for (int i = 0; i < first + width; i++)
            {
                ReadOnlySpan<double> whitening = map.Whitening.Row(i)[first..];
                for (int t = 0; t < outputs; t++)
                    Vectors.AddScaled<double>(features.Row(t).Slice(first, width), total[t, i], whitening);
            }
        });
        return (features, Matrix.Copy(total.View.Block(0, rank, outputs, 1)).Values);
    }
}
