namespace FastKernelCore;

/// <summary>
/// The one-step and the density-weighted Nyström methods. The centers' eigenvectors are extended to all rows,
/// V = scores / √λ, and stand in for those of the exact method: A = V / √λ. They are not orthogonal, and the
/// expansion runs over all rows.
/// </summary>
internal static class ExtendedNystrom
{
    public static Projection OneStep(ProjectionFit fit)
    {
        CenterSet set = fit.Centers().Counted();
        Vectors.Scale<double>(set.Weights, fit.Data.Count / Vectors.Sum(set.Weights));
        return Extend(fit, set);
    }

    public static Projection Weighted(ProjectionFit fit) => Extend(fit, fit.Centers().Weighted());

    private static Projection Extend(ProjectionFit fit, CenterSet set)
    {
        Rows rows = fit.Data.Rows;
        Axes reduced = WeightedKernelPca.Solve(fit, set);
        double[] values = reduced.Eigenvalues;
        double size = (double)rows.Count * (values.Length + 1);
        fit.Run.Memory.Require(
            5 * size + 2.0 * rows.Values.Length, size,
            $"Extending {values.Length} components to {rows.Count} rows", "Use the method rskpca.");
        Matrix scores = reduced.Outputs(fit.Kernel, rows, fit.Workers);
        Matrix coefficients = Matrix.Uninitialized(rows.Count, values.Length);
        double[] means = fit.Centred ? Vectors.ColumnMeans(scores.AsRows()) : new double[values.Length];
        for (int i = 0; i < rows.Count; i++)
        {
            for (int c = 0; c < values.Length; c++)
                coefficients[i, c] = (scores[i, c] - means[c]) / values[c];
        }

        // The centers' weighted mean stands in for the rows', which would cost n² kernel values.
        double[] shares = WeightedKernelPca.Shares(fit, set.Weights!);
        double[] products = fit.Kernel.Pack(set.Centers).WeightedSums(shares, rows, fit.Workers);
        double[] intercepts = Axes.ZeroAt(products, coefficients);
        int count = set.Centers.Count;
        fit.Run.Note($"The eigenvectors of {count} centers were extended to all rows, so the model keeps every row.");
        CenterSet all = CenterSet.All(rows);
        return fit.Finish(new Axes(all, coefficients, intercepts, ProjectionForm.Plain, values, reduced.TotalVariance));
    }
}
