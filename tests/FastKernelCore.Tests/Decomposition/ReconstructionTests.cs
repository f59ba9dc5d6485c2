namespace FastKernelCore.Tests;

public class ReconstructionTests
{
    private static readonly Rows Clean = Circle(200, noise: 0.02, seed: 1), Noisy = Circle(70, noise: 0.2, seed: 2);

    [Fact]
    public void Linear_pre_images_are_the_mean_plus_the_components_along_the_axes()
    {
        Rows rows = Generate.NormalRows(50, 5, seed: 1, offset: 3), others = Generate.NormalRows(7, 5, seed: 2);
        Projection model = Pca.Exact(rows, new() { Components = 2 });
        double[] mean = Vectors.ColumnMeans(rows);
        Rows axes = model.Pipeline.Centers, found = model.Reconstruct(others);
        for (int i = 0; i < others.Count; i++)
        {
            double[] centred = [.. others[i].ToArray().Zip(mean, (x, m) => x - m)];
            double Along(int j) => Enumerable.Range(0, 2).Sum(c => Vectors.Dot<double>(centred, axes[c]) * axes[c][j]);
            Check.Close([.. mean.Select((m, j) => m + Along(j))], found[i], 1e-12);
        }
        Projection viaKernel = KernelPca.Exact(rows, new() { Kernel = Kernel.Linear, Components = 2 });
        Check.Close(found.Values.Span, viaKernel.Reconstruct(others).Values.Span, 1e-10);
        Projection everyAxis = Pca.Exact(rows, new() { Scaling = Scaling.Standard });
        Check.Close(others.Values.Span, everyAxis.Reconstruct(others).Values.Span, 1e-12);
    }

    [Theory]
    [InlineData("kpca", KernelKind.Gaussian)]
    [InlineData("greedy", KernelKind.Gaussian)]
    [InlineData("greedy", KernelKind.Matern32)]
    [InlineData("greedy", KernelKind.Matern52)]
    [InlineData("kpca", KernelKind.Laplacian)]
    [InlineData("one-step", KernelKind.Gaussian)]
    [InlineData("diffusion", KernelKind.Gaussian)]
    public void Noisy_rows_return_to_their_circle_and_shift_with_the_data(string method, KernelKind kind)
    {
        var options = new ProjectionOptions { Kernel = Kernel.Radial(kind, 0.4), Components = 12 };
        Projection Fit(Rows rows) => method switch
        {
            "kpca" => KernelPca.Exact(rows, options),
            "greedy" => KernelPca.Greedy(rows, options),
            "one-step" => KernelPca.OneStepNystrom(rows, options with { Centers = 100 }),
            _ => KernelPca.DiffusionMap(rows, options),
        };

        Rows found = Fit(Clean).Reconstruct(Noisy);
        Assert.InRange(OffCircle(found), 0, 0.6 * OffCircle(Noisy));
        for (int i = 0; i < found.Count; i++)
            Assert.InRange(Kernel.Gaussian(1).Evaluate(found[i], Noisy[i]), 0.7, 1);
        Check.Close(Shifted(found).Values.Span, Fit(Shifted(Clean)).Reconstruct(Shifted(Noisy)).Values.Span, 1e-7);
    }

    [Fact]
    public void With_every_axis_a_training_row_is_its_own_pre_image()
    {
        Rows rows = Generate.NormalRows(12, 3, seed: 3);
        Projection model = KernelPca.Exact(rows, new() { Kernel = Kernel.Gaussian(1), Components = 11 });
        Check.Close(rows.Values.Span, model.Reconstruct(rows).Values.Span, 1e-6);
    }

    [Fact]
    public void A_far_row_comes_to_the_data_and_bad_input_is_refused()
    {
        Projection model = KernelPca.Greedy(Clean, new() { Kernel = Kernel.Gaussian(0.4), Components = 12 });
        Assert.InRange(OffCircle(model.Reconstruct(new Rows(new double[] { 500, 0, 0 }, 3))), 0, 0.2);
        double[] OnThreads(int threads) => model.Reconstruct(Noisy, threads).Values.ToArray();
        Assert.Equal(OnThreads(1), OnThreads(2));
        Assert.Throws<ArgumentException>(() => model.Reconstruct(new Rows(new[] { 0, double.NaN, 0 }, 3)));
        Assert.Throws<ArgumentException>(() => model.Reconstruct(Generate.Points(1)));
        Assert.Throws<NotSupportedException>(
            () => KernelPca.Greedy(Clean, new() { Kernel = Kernel.Polynomial(2) }).Reconstruct(Noisy));
    }

    /// <summary>Rows near the unit circle in the first two of three columns.</summary>
    private static Rows Circle(int count, double noise, int seed)
    {
        double[] values = Generate.Normal(3 * count, seed, noise);
        for (int row = 0; row < count; row++)
        {
            values[3 * row] += Math.Cos(row);
            values[3 * row + 1] += Math.Sin(row);
        }
        return new Rows(values, 3);
    }

    private static double OffCircle(Rows rows)
    {
        double Distance(int i) => double.Hypot(double.Hypot(rows[i][0], rows[i][1]) - 1, rows[i][2]);
        return Enumerable.Range(0, rows.Count).Average(Distance);
    }

    private static Rows Shifted(Rows rows) => rows.Map(value => value + 100);
}
