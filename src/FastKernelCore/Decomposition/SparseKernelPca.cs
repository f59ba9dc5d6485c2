namespace FastKernelCore;

/// <summary>Xu's ESKPCA: with K′ = k(nodes, rows), the eigenpairs of K′K′ᵀ give A = γ / √λ.</summary>
internal static class SparseKernelPca
{
    public static Projection Fit(ProjectionFit fit)
    {
        MethodMemory need = MethodMemory.Squares(1) with
        {
            Passing = m => MomentAccumulator.WorkValues(fit.Data.Count, m + 1),
        };

        // A node that was picked w times is kept once, with its kernel values times √w: the same function from fewer
        // centers.
        CenterSet nodes = fit.Centers(need).Counted();
        double[] roots = [.. nodes.Weights!.Select(Math.Sqrt)];
        using var memory = fit.Workers.Rent(Moments.Length(nodes.Centers.Count, 0));
        (Matrix scatter, double[] mean) = Scatter(fit, fit.Kernel.Pack(nodes.Centers), memory.Values);
        for (int i = 0; i < roots.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                scatter[i, j] *= roots[i] * roots[j];
        }

        double total = Eigenpairs.Trace(scatter);
        Eigenpairs pairs = fit.Components.Solve(scatter, total, total);
        Matrix coefficients = Axes.Columns(pairs, i => roots[i], value => 1 / Math.Sqrt(value), spare: 0);
        double[] intercepts = Axes.ZeroAt(mean, coefficients);
        return fit.Finish(new Axes(nodes, coefficients, intercepts, ProjectionForm.Plain, pairs.Values, total));
    }

    /// <summary>
    /// The lower triangle of Σ (k − mean)(k − mean)ᵀ over the rows, tile by tile. The mean is 0 unless the fit
    /// centres.
    /// </summary>
    private static (Matrix Scatter, double[] Mean) Scatter(
        ProjectionFit fit, PackedCenters<double> nodes, double[] memory)
    {
        int m = nodes.Count;

        // Sums about a rough mean can be centred later without cancellation.
        double[] origin = new double[m];
        if (fit.Centred)
            origin = Vectors.ColumnMeans(nodes.Of(fit.Data.Head, fit.Workers).AsRows());
        var moments = new Moments(m, 0, memory);
        foreach (Rows batch in fit.Data.Batches("accumulating"))
            MomentAccumulator.Add(Whitener.None(nodes, origin), moments, batch, default, default, fit.Workers);
        if (!fit.Centred)
            return (Matrix.Copy(moments.Sums.View.Block(0, 0, m, m), memory), origin);
        Vectors.AddScaled<double>(origin, 1, moments.FeatureMeans());
        return (moments.TakeScatter(), origin);
    }
}
