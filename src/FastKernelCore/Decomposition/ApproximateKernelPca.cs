namespace FastKernelCore;

/// <summary>
/// Zhang's AKPCA: the eigenpairs of the centred kernel matrix's block for the rows farthest from the mean. The axes
/// contain that mean, so the expansion runs over all rows.
/// </summary>
internal static class ApproximateKernelPca
{
    public static Projection Fit(ProjectionFit fit)
    {
        Rows rows = fit.Data.Rows;
        int n = rows.Count;
        double share = FarthestRows.Share(fit.Options);
        WeightedKernelPca.RequireRoom(fit, share);

        fit.Run.Report("selecting", 0);
        double[] shares = [.. Enumerable.Repeat(fit.Centred ? 1.0 / n : 0, n)];
        double[] products = fit.Centred ? fit.Kernel.Pack(rows).WeightedSums(shares, rows, fit.Workers) : new double[n];
        var mean = new FeatureMean(shares, products);
        double[] distances =
            [.. mean.Products.Select((product, i) => fit.Kernel.Diagonal(rows[i]) - 2 * product + mean.SquaredNorm)];
        int[] kept = FarthestRows.Choose(distances, share);

        fit.Run.Report("kernel matrix", 0);
        Rows farthest = rows.Gather(kept);
        using var memory = fit.Workers.Rent(Guard.ArrayLength(kept.Length, kept.Length));
        Matrix block = fit.Kernel.Pack(farthest).Lower(farthest, fit.Workers, memory.Values);
        double uncentredTrace = Eigenpairs.Trace(block);
        double total = Vectors.Sum(distances);
        mean.Centre(block, kept, null, fit.Workers);
        Eigenpairs pairs = fit.Components.Solve(block, uncentredTrace, total, share * Eigenpairs.Trace(block));

        Matrix ofKept = Axes.Columns(pairs, _ => 1, value => 1 / Math.Sqrt(value), spare: 1);
        var ofAll = new Matrix(n, ofKept.Columns);
        for (int i = 0; i < kept.Length; i++)
            ofKept.Row(i).CopyTo(ofAll.Row(kept[i]));
        Axes axes = mean.Expand(CenterSet.All(rows), ofAll, pairs.Values, total);
        return fit.Finish(axes, new FitReport { RowsUsed = kept.Length });
    }
}
