namespace FastKernelCore;

/// <summary>
/// Diffusion maps and Laplacian eigenmaps on weighted centers. Both take the eigenvectors ψ of the random walk
/// P(x, j) = k(x, cⱼ) uⱼ / d(x), with d(x) = Σ k(x, cⱼ) uⱼ, and map any row by ψ(x) = Σ P(x, j) ψⱼ / λ.
/// </summary>
internal static class ManifoldMaps
{
    /// <summary>λᵗ ψ, where ψ has unit variance under the walk's stationary distribution.</summary>
    public static Projection Diffusion(ProjectionFit fit) =>
        Fit(fit, (value, volume) => Math.Pow(value, fit.Options.DiffusionSteps ?? 1) * Math.Sqrt(volume));

    /// <summary>The solutions of (D − K) f = (1 − λ) D f with fᵀ D f = 1.</summary>
    public static Projection Eigenmap(ProjectionFit fit) => Fit(fit, (_, _) => 1);

    /// <param name="fit">The fit.</param>
    /// <param name="scale">The factor on an eigenvector, from its eigenvalue and the graph's volume.</param>
    private static Projection Fit(ProjectionFit fit, Func<double, double, double> scale)
    {
        CenterSet set = fit.Centers().Weighted();
        fit.Run.Report("kernel matrix", 0);
        using var memory = fit.Workers.Rent(Guard.ArrayLength(set.Centers.Count, set.Centers.Count));
        Matrix matrix = fit.Kernel.Pack(set.Centers).Lower(set.Centers, fit.Workers, memory.Values);
        double[] weights = set.Weights!;
        double[] densities = SymmetricProduct.Of(matrix, weights, fit.Workers);
        double exponent = fit.Options.DensityExponent ?? 0;
        double[] masses = [.. weights.Select((weight, i) => weight / Math.Pow(densities[i], exponent))];
        double[] degrees = SymmetricProduct.Of(matrix, masses, fit.Workers);
        double volume = Vectors.Dot<double>(masses, degrees);

        // P is similar to S = R K R with R = diag √(u/d). Its constant eigenvector is taken out of S by name, not by
        // rank: a graph that falls apart has the eigenvalue 1 more than once.
        double[] roots = [.. masses.Select((mass, i) => Math.Sqrt(mass / degrees[i]))];
        double[] constant = [.. masses.Select((mass, i) => Math.Sqrt(mass * degrees[i] / volume))];
        fit.Workers.ForFlops(20.0 * matrix.Rows * matrix.Rows).For(matrix.Rows, i =>
        {
            Span<double> row = matrix.Row(i);
            for (int j = 0; j <= i; j++)
                row[j] = row[j] * (roots[i] * roots[j]) - constant[i] * constant[j];
        });
        double size = Vectors.Dot<double>(roots, roots);
        Eigenpairs pairs = fit.Components.Solve(matrix, size, size);
        if (pairs.Values[0] > 1 - 1e-9)
        {
            fit.Run.Note(
                "The first components only tell apart groups of centers that the kernel does not join. Raise sigma.");
        }

        Matrix coefficients = Axes.Columns(pairs, i => roots[i], value => scale(value, volume) / value, spare: 1);
        for (int i = 0; i < masses.Length; i++)
            coefficients.Row(i)[^1] = masses[i];
        return fit.Finish(
            new Axes(set, coefficients, new double[coefficients.Columns], ProjectionForm.Ratio, pairs.Values, null),
            new FitReport { CenterWeights = [.. weights] });
    }
}
