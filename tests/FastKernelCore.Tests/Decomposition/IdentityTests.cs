namespace FastKernelCore.Tests;

/// <summary>Each method against its definition, in scalar code, or against another that it must equal.</summary>
[Trait("Category", "Solver")]
public class IdentityTests
{
    private const int N = 45;

    private static readonly Rows Train = Generate.NormalRows(N, 3, 1, offset: 0.5);
    private static readonly Rows Fresh = Generate.NormalRows(9, 3, 2);
    private static readonly Kernel Gaussian = Kernel.Gaussian(1.3);
    private static readonly Kernel[] Kernels =
        [Gaussian, Kernel.Laplacian(2), Kernel.Polynomial(2, 0.5), Kernel.Linear];

    private static readonly Dictionary<Kernel, double> GrandMeans =
        Kernels.ToDictionary(kernel => kernel, kernel => Reference.Matrix(kernel, Train, Train).Average());

    public static TheoryData<string> Reduced => [.. Methods.Reduced];

    private static IEnumerable<ProjectionOptions> Settings =>
        from kernel in Kernels
        from center in (bool[])[true, false]
        select new ProjectionOptions { Kernel = kernel, SubtractMean = center, Components = 3 };

    // Few components are found by whitening late, unless the last one is small. A share of the variance never is.
    [Theory]
    [InlineData(1.0, 900, 8)]
    [InlineData(3.0, 900, 8)]
    [InlineData(1.0, 5, 4)]
    public void Nystrom_finds_the_same_leading_components_however_it_whitens(double sigma, int distinct, int found)
    {
        int[] repeating = [.. Enumerable.Range(0, 900).Select(row => row % distinct)];
        Rows rows = Generate.NormalRows(distinct, 6, 1).Gather(repeating);
        Rows centers = Generate.NormalRows(200, 6, 2);
        var options = new ProjectionOptions { Kernel = Kernel.Gaussian(sigma), Selector = Selectors.Given(centers) };
        Projection few = KernelPca.Nystrom(rows, options with { Components = 8 });
        Projection all = KernelPca.Nystrom(rows, options with { Variance = 1 });
        Check.Close([.. all.Eigenvalues.Take(found)], [.. few.Eigenvalues], 1e-10);
        Check.Close(all.Transform(rows.Slice(0, 1))[0][..found], few.Transform(rows.Slice(0, 1))[0], 1e-8);
    }

    [Fact]
    public void Exact_kernel_pca_is_its_definition()
    {
        foreach (ProjectionOptions options in Settings)
        {
            double Product(Rows a, int i, Rows b, int j) => Centred(options, a.Slice(i, 1), b.Slice(j, 1));
            (double[] values, double[][] vectors) = Jacobi.Eigen(Table(N, (i, j) => Product(Train, i, Train, j)));
            double Score(int row, int c) =>
                vectors[c].Select((v, i) => v * Product(Train, i, Fresh, row)).Sum() / Math.Sqrt(values[c]);
            Projection model = KernelPca.Exact(Train, options);
            AssertUpToSign(model, values, Fresh, Score);
            double[] shares = [.. values.Take(3).Select(value => value / values.Sum())];
            Check.Close(shares, [.. model.ExplainedVariance], 1e-10);
            double kept = Enumerable.Range(0, 3).Sum(c => Math.Pow(Score(0, c), 2));
            Assert.Equal(Product(Fresh, 0, Fresh, 0) - kept, model.Residual(Fresh[0]), 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Reduced))]
    public void With_every_row_a_center_a_reduced_method_is_exact(string name)
    {
        foreach (ProjectionOptions options in Settings)
        {
            // Shadows need a radial kernel, and only tiny ones keep every row.
            Selector? selector = null;
            if (name == "rskpca")
                selector = options.Kernel!.Sigma is null ? Selectors.Herding() : Selectors.Shadow(1e6);
            Projection reduced = Methods.Fit(name, Train, options with { Centers = N, Selector = selector });
            Methods.AssertSame(KernelPca.Exact(Train, options), reduced, Fresh, 1e-8);
        }
    }

    [Theory]
    [InlineData(40, 5, true)]
    [InlineData(40, 5, false)]
    [InlineData(6, 30, true)]
    [InlineData(6, 30, false)]
    public void Pca_is_kernel_pca_with_a_linear_kernel(int count, int columns, bool center)
    {
        Rows rows = Generate.NormalRows(count, columns, 3, offset: 2);
        var options = new ProjectionOptions { Components = 4, SubtractMean = center, Kernel = Kernel.Linear };
        Rows others = Generate.NormalRows(5, columns, 4);
        Methods.AssertSame(KernelPca.Exact(rows, options), Pca.Exact(rows, options), others, 1e-9);
        Methods.AssertSame(KernelPca.Approximate(rows, options), Pca.Approximate(rows, options), others, 1e-9);
    }

    [Theory]
    [InlineData("greedy")]
    [InlineData("nystrom")]
    [InlineData("ikpca")]
    public void Nystrom_axes_are_orthonormal_and_their_scores_uncorrelated(string name)
    {
        Projection model = Methods.Fit(name, Train, new() { Kernel = Gaussian, Centers = 12, Components = 4 });
        Rows centers = model.GetCenters(), scores = model.Transform(Train);
        double[] k = Reference.Matrix(Gaussian, centers, centers);
        Matrix a = model.Pipeline.Coefficients;
        Check.Close(Table(4, (p, q) => p == q ? 1 : 0),
            Table(4, (p, q) => k.Select((x, i) => a[i / 12, p] * x * a[i % 12, q]).Sum()), 1e-10);
        Check.Close(
            Table(4, (p, q) => p == q ? model.Eigenvalues[p] : 0),
            Table(4, (p, q) => scores.Column(p).Zip(scores.Column(q), (x, y) => x * y).Sum()), 1e-10);

        var square = new double[12, 12];
        Buffer.BlockCopy(k, 0, square, 0, 8 * k.Length);
        double spanned = Reference.Matrix(Gaussian, Train, centers).Chunk(12)
            .Average(row => Reference.Solve(square, row).Zip(row, (x, y) => x * y).Sum());
        Assert.Equal(1 - spanned, model.Report.Residual!.Value, 1e-10);
        double total = model.Eigenvalues[0] / model.ExplainedVariance[0];
        Assert.Equal(total - model.Eigenvalues.Sum(), model.Residuals(Train).Sum(), 1e-9);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Reduced_set_kernel_pca_is_exact_on_the_quantised_rows(bool shadow, bool center)
    {
        var options = new ProjectionOptions { Kernel = Gaussian, Components = 4, SubtractMean = center };
        ProjectionOptions reducing = shadow
            ? options with { Selector = Selectors.Shadow(1.2) }
            : options with { Selector = Selectors.KMeans(), Centers = 11 };
        Projection model = KernelPca.ReducedSet(Train, reducing);
        Rows centers = model.GetCenters();

        // A row belongs to the first center whose shadow holds it, or else to the nearest.
        int Owner(double[] values) =>
            shadow ? Array.FindIndex(values, k => k > Math.Exp(-0.5 / 1.44)) : Array.IndexOf(values, values.Max());

        int[] owners = [.. Reference.Matrix(Gaussian, Train, centers).Chunk(centers.Count).Select(Owner)];
        Projection exact = KernelPca.Exact(centers.Gather(owners), options);
        Assert.InRange(centers.Count, 5, N / 2);
        AssertUpToSign(model, [.. exact.Eigenvalues], Fresh, (row, c) => exact.Transform(Fresh)[row][c]);
        Check.Close(exact.Residuals(Fresh), model.Residuals(Fresh), 1e-10);
    }

    [Fact]
    public void One_step_nystrom_puts_extended_eigenvectors_into_the_exact_formula()
    {
        Rows centers = Train.Slice(0, 10);
        (double[] small, double[][] vectors) = Jacobi.Eigen(Reference.Matrix(Gaussian, centers, centers));
        double[] values = [.. small.Select(value => value * N / 10)];
        double Extended(int i, int c) =>
            Math.Sqrt(10.0 / N) / small[c]
            * vectors[c].Select((v, j) => v * Reference.Kernel(Gaussian, Train[i], centers[j])).Sum();
        double Score(int row, int c) =>
            Enumerable.Range(0, N).Sum(i => Extended(i, c) * Reference.Kernel(Gaussian, Train[i], Fresh[row]))
            / Math.Sqrt(values[c]);

        var options = new ProjectionOptions { Kernel = Gaussian, SubtractMean = false, Components = 3 };
        Projection model = KernelPca.OneStepNystrom(Train, options with { Selector = Selectors.Given(centers) });
        AssertUpToSign(model, values, Fresh, Score);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sparse_kernel_pca_is_its_definition_with_a_repeated_node(bool center)
    {
        Rows nodes = Train.Gather([4, 9, 4, 20, 31, 7]);
        double[][] k = [.. Reference.Matrix(Gaussian, nodes, Train).Chunk(N)];
        double[] means = [.. k.Select(row => center ? row.Average() : 0)];
        (double[] values, double[][] vectors) =
            Jacobi.Eigen(Table(6, (p, q) => k[p].Zip(k[q], (x, y) => (x - means[p]) * (y - means[q])).Sum()));
        var options = new ProjectionOptions { Kernel = Gaussian, SubtractMean = center };
        Projection model = KernelPca.Sparse(Train, options with { Selector = Selectors.Given(nodes) });
        Assert.Equal((5, 5), (model.Centers, model.Components));
        AssertUpToSign(model, values, Fresh, (row, c) =>
            vectors[c].Select((v, j) => v * (Reference.Kernel(Gaussian, nodes[j], Fresh[row]) - means[j])).Sum()
                / Math.Sqrt(values[c]));
    }

    [Theory]
    [InlineData("apca", 0.3)]
    [InlineData("apca", 0.05)]
    [InlineData("akpca", 0.3)]
    [InlineData("akpca", 0.05)]
    public void Zhangs_methods_lose_at_most_alpha_of_the_variance(string name, double alpha)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            Rows rows = Generate.Blobs(320, 12, 5, seed).Rows;
            ProjectionOptions options = Methods.Options(name, Kernel.Gaussian(4));
            Projection model = Methods.Fit(name, rows, options with { Alpha = alpha });
            Projection exact = Methods.Fit(name[1..], rows, options with { Alpha = alpha });
            double total = exact.Eigenvalues[0] / exact.ExplainedVariance[0];
            Assert.InRange(model.Residuals(rows).Sum(), 1e-3, alpha * total);
            Assert.InRange(model.Eigenvalues.Sum() / total, Math.Pow(1 - alpha / 2, 2), 1);
            Assert.InRange(model.Report.RowsUsed!.Value, 160, (1 - alpha / 2) * 320);
            Assert.InRange(1 - alpha, exact.ExplainedVariance.SkipLast(1).Sum(), exact.ExplainedVariance.Sum());
        }
    }

    [Theory]
    [InlineData("eigenmap", null, null)]
    [InlineData("diffusion", null, null)]
    [InlineData("diffusion", 3, 1.0)]
    public void Manifold_methods_equal_their_dense_forms(string name, int? steps, double? exponent)
    {
        // Repeated rows make weights, which the dense form knows nothing of.
        Rows rows = Train.Gather([.. Enumerable.Range(0, N), 3, 3, 8]);
        int n = rows.Count;
        double Density(Rows set, int i) =>
            Math.Pow(Reference.Matrix(Gaussian, set.Slice(i, 1), rows).Sum(), exponent ?? 0);
        double[] Affinities(Rows set, int i) =>
            [.. Enumerable.Range(0, n)
                .Select(j => Reference.Kernel(Gaussian, set[i], rows[j]) / (Density(set, i) * Density(rows, j)))];
        double[][] w = [.. Enumerable.Range(0, n).Select(i => Affinities(rows, i))];
        double[] d = [.. w.Select(row => row.Sum())];
        (double[] values, double[][] vectors) = Jacobi.Eigen(Table(n, (i, j) => w[i][j] / Math.Sqrt(d[i] * d[j])));
        double Dense(int i, int c) =>
            vectors[c + 1][i] / Math.Sqrt(d[i])
            * (name == "eigenmap" ? 1 : Math.Sqrt(d.Sum()) * Math.Pow(values[c + 1], steps ?? 1));

        var options = new ProjectionOptions { Kernel = Gaussian, Selector = Selectors.Shadow(1e6), Components = 3 };
        options = options with { DiffusionSteps = steps, DensityExponent = exponent };
        Projection model = Methods.Fit(name, rows, options);
        Assert.Equal(N, model.Centers);
        AssertUpToSign(model, values[1..], rows, Dense);
        AssertUpToSign(model, values[1..], Fresh, (row, c) =>
        {
            double[] affinities = Affinities(Fresh, row);
            return affinities.Select((k, j) => k * Dense(j, c)).Sum() / affinities.Sum() / values[c + 1];
        });
    }

    private static double[] Table(int order, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, order * order).Select(i => entry(i / order, i % order))];

    private static double Centred(ProjectionOptions options, Rows x, Rows y)
    {
        double Mean(Rows a, Rows b) => Reference.Matrix(options.Kernel!, a, b).Average();
        if (options.SubtractMean != true)
            return Mean(x, y);
        return Mean(x, y) - (Mean(x, Train) + Mean(y, Train) - GrandMeans[options.Kernel!]);
    }

    private static void AssertUpToSign(Projection model, double[] eigenvalues, Rows rows, Func<int, int, double> score)
    {
        Check.Close(eigenvalues.AsSpan(0, model.Components), [.. model.Eigenvalues], 1e-10, "eigenvalues");
        for (int c = 0; c < model.Components; c++)
        {
            double[] expected = [.. Enumerable.Range(0, rows.Count).Select(row => score(row, c))];
            double[] actual = model.Transform(rows).Column(c);
            int sign = expected[0] * actual[0] < 0 ? -1 : 1;
            Check.Close([.. expected.Select(x => sign * x)], actual, 1e-9, $"component {c}");
        }
    }
}
