namespace FastKernelCore.Tests;

public class DensityTests
{
    [Fact]
    public void Density_and_discrepancy_are_their_definitions()
    {
        Kernel kernel = Kernel.Gaussian(0.8);
        Rows x = Generate.NormalRows(300, 2, 1), y = Generate.NormalRows(3, 2, 2), repeated = y.Gather([0, 2, 2, 2]);
        DensityEstimate all = new(kernel, x), few = new(kernel, y, [0.5, 0, 1.5]);
        double Mean(Rows a, Rows b) => Reference.Matrix(kernel, a, b).Average();
        double[] densities = new double[300];
        few.Evaluate(x, densities);
        double[] expected = [.. Reference.Matrix(kernel, x, repeated).Chunk(4).Select(row => row.Average())];
        Check.Close(expected, densities, 1e-14);
        Assert.Equal(densities[7], few.Evaluate(x[7]));
        Check.AllocatesNothing(() => few.Evaluate(x[7]));
        double squared = Mean(x, x) + Mean(repeated, repeated) - 2 * Mean(x, repeated);
        Assert.Equal(Math.Sqrt(squared), all.Discrepancy(few), 1e-12);
        Assert.Equal(0, all.Discrepancy(all));
    }

    [Fact]
    public void Bad_sets_are_refused()
    {
        Rows rows = Generate.Points(0, 1);
        Kernel kernel = Kernel.Gaussian(1);
        foreach (double[] weights in (double[][])[[1], [1, -1], [0, 0], [1, double.NaN]])
            Assert.ThrowsAny<ArgumentException>(() => new DensityEstimate(kernel, rows, weights));
        Assert.Throws<ArgumentException>(
            () => new DensityEstimate(kernel, rows).Discrepancy(new DensityEstimate(Kernel.Gaussian(2), rows)));
        Assert.Throws<ArgumentException>(() => DensityEstimate.Reduced(rows, new() { Scaling = Scaling.Standard }));
        Assert.Throws<ArgumentException>(() => new ShadowBounds(KernelKind.Linear));
    }

    [Fact]
    public void Rows_at_the_edge_of_a_shadow_nearly_reach_the_discrepancy_bound()
    {
        Kernel kernel = Kernel.Gaussian(2);
        Rows rows = Generate.Points([0, .. Enumerable.Repeat(0.49999, 999)]);
        double bound = new ShadowBounds().Discrepancy;
        Assert.Equal(Math.Sqrt(2 * (1 - Math.Exp(-1.0 / 32))), bound, 1e-14);
        DensityEstimate reduced = DensityEstimate.Reduced(rows, new() { Kernel = kernel });
        Assert.InRange(reduced.Discrepancy(new(kernel, rows)), 0.998 * bound, bound);
        Assert.Null(new ShadowBounds().Subspace(0.5));
    }

    [Theory]
    [InlineData(KernelKind.Gaussian, 4)]
    [InlineData(KernelKind.Gaussian, 40)]
    [InlineData(KernelKind.Matern32, 4)]
    [InlineData(KernelKind.Matern52, 4)]
    [InlineData(KernelKind.Laplacian, 4)]
    [InlineData(KernelKind.Laplacian, 1000)]
    public void Kingravis_bounds_hold(KernelKind kind, double ell)
    {
        const int N = 60;
        Kernel kernel = Kernel.Radial(kind, 3);
        var bounds = new ShadowBounds(kind, ell);
        for (int seed = 0; seed < 3; seed++)
        {
            Rows rows = Generate.Blobs(N, 2, 3, seed, spread: 3 / ell).Rows;
            var options = new DensityOptions { Kernel = kernel, Selector = Selectors.Shadow(ell) };
            DensityEstimate reduced = DensityEstimate.Reduced(rows, options);
            Assert.InRange(reduced.Discrepancy(new(kernel, rows)), 1e-6, bounds.Discrepancy);

            int[] copies = [.. reduced.Weights.SelectMany((weight, c) => Enumerable.Repeat(c, (int)weight))];
            Rows quantised = reduced.Centers.Gather(copies);
            double[] Normalised(Rows a, Rows b) => [.. Reference.Matrix(kernel, a, b).Select(k => k / N)];
            double[] own = Normalised(rows, rows);
            double[] other = Normalised(quantised, quantised);
            double[] cross = Normalised(rows, quantised);
            (double[] values, double[][] vectors) = Jacobi.Eigen(own);
            (double[] otherValues, double[][] otherVectors) = Jacobi.Eigen(other);
            Assert.InRange(values.Zip(otherValues, (a, b) => (a - b) * (a - b)).Sum(), 1e-16, bounds.Eigenvalues);
            double moved = Math.Sqrt(own.Sum(k => k * k) + other.Sum(k => k * k) - 2 * cross.Sum(k => k * k));
            Assert.InRange(moved, 1e-6, bounds.Operator);
            if (ell == 4)
                continue;

            // For projectors on d axes each, ‖P − Q‖² = 2d − 2 Σ cos² over all pairs of axes.
            double Cosine(int p, int q) =>
                cross.Select((k, i) => vectors[p][i / N] * k * otherVectors[q][i % N]).Sum()
                    / Math.Sqrt(values[p] * otherValues[q]);
            int d = Enumerable.Range(1, 3).MaxBy(i => values[i - 1] - values[i]);
            double squaredCosines = Enumerable.Range(0, d * d).Sum(i => Math.Pow(Cosine(i / d, i % d), 2));
            double distance = Math.Sqrt(2 * d - 2 * squaredCosines);
            Assert.InRange(distance, 1e-6, Assert.NotNull(bounds.Subspace(values[d - 1] - values[d])));
        }
    }
}
