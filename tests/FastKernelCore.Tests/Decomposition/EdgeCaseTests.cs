namespace FastKernelCore.Tests;

/// <summary>Small inputs that break other libraries.</summary>
[Trait("Category", "Solver")]
public class EdgeCaseTests
{
    private static readonly Kernel Unit = Kernel.GaussianFromGamma(1);

    public static TheoryData<string> ExactAtFullSize => ["kpca", .. Methods.Reduced];

    [Theory]
    [MemberData(nameof(ExactAtFullSize))]
    public void Three_points_give_the_known_values_wherever_they_lie(string name)
    {
        foreach (double origin in (double[])[0, 1e9])
        {
            Rows rows = Generate.Points(origin, origin + 1, origin + 3);
            Projection model = Methods.Fit(name, rows, Methods.Options(name, Unit, 3));
            Check.Close([1.11056436, 0.63188998], [.. model.Eigenvalues], 1e-8);
            Check.Close([-0.44647681, -0.41376711, 0.86024392], model.Transform(rows).Column(0), 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(ExactAtFullSize))]
    public void Two_repeated_points_give_one_component_and_a_note(string name)
    {
        Rows rows = Generate.Points(0, 0, 1, 1);
        Projection model = Methods.Fit(name, rows, Methods.Options(name, Unit, 10) with { Components = 3 });
        Check.Close([1.264241118], [.. model.Eigenvalues], 1e-9);
        Check.Close([0.562192386, 0.562192386, -0.562192386, -0.562192386], model.Scores(rows), 1e-9);
        Assert.Contains(model.Report.Notes, note => note.Contains("numerical rank is 1", StringComparison.Ordinal));
        Assert.Equal(name is "kpca" or "nystrom-one-step" or "weighted-nystrom" ? 4 : 2, model.Centers);
    }

    [Theory]
    [MemberData(nameof(ExactAtFullSize))]
    public void A_kernel_matrix_that_is_the_identity_gives_eigenvalues_of_1(string name)
    {
        foreach (int count in (int[])[50, 300])
        {
            Rows rows = Generate.Points([.. Enumerable.Range(0, count).Select(i => (double)i)]);
            ProjectionOptions options = Methods.Options(name, Kernel.GaussianFromGamma(1e6), count);
            Projection model = Methods.Fit(name, rows, options with { Components = 2 });
            Check.Close([1, 1], [.. model.Eigenvalues], 1e-12);
            double[] first = model.Transform(rows).Column(0), second = model.Transform(rows).Column(1);
            double overlap = first.Zip(second, (x, y) => x * y).Sum();
            Check.Close([1, 1, 0], [first.Sum(x => x * x), second.Sum(x => x * x), overlap], 1e-12);
        }
    }

    [Theory]
    [InlineData("nystrom")]
    [InlineData("greedy")]
    [InlineData("ikpca")]
    public void Centers_that_are_nearly_dependent_give_a_finite_fit_and_its_rank(string name)
    {
        Rows rows = Generate.Points([.. Enumerable.Range(0, 15).Select(i => i / 14.0)]);
        var options = new ProjectionOptions { Kernel = Kernel.GaussianFromGamma(0.5), Components = 3 };
        Projection model = Methods.Fit(name, rows, options with { Centers = 15 });
        Assert.InRange(model.Report.Rank!.Value, 7, 10);
        Methods.AssertSame(KernelPca.Exact(rows, options), model, rows, 1e-6);
    }

    [Theory]
    [InlineData("greedy")]
    [InlineData("ikpca")]
    public void A_linear_kernel_gives_the_same_pivots_in_any_unit(string name)
    {
        Rows rows = Generate.NormalRows(60, 5, 1);
        var options = new ProjectionOptions { Kernel = Kernel.Linear, Centers = 20 };
        Projection model = Methods.Fit(name, rows, options);
        Projection small = Methods.Fit(name, rows.Map(x => 1e-6 * x), options);

        // Every row that is left gains the same for the last dimension.
        int decided = name == "greedy" ? 5 : 4;
        Assert.Equal(model.Report.CenterRows.Take(decided), small.Report.CenterRows.Take(decided));
        Assert.Equal((5, 5), (model.Report.Rank, small.Report.Rank));
    }

    [Fact]
    public void A_graph_that_falls_apart_gives_its_groups_and_a_note()
    {
        Rows rows = Generate.Points(0, 0.5, 100, 100.5);
        Projection model = KernelPca.DiffusionMap(rows, new() { Kernel = Unit, Components = 1 });
        Check.Close([1, 1, -1, -1], model.Scores(rows), 1e-12);
        Assert.Contains("Raise sigma", Assert.Single(model.Report.Notes));
    }

    [Fact]
    public void A_share_that_the_centers_cannot_reach_is_reported()
    {
        Projection model = KernelPca.Nystrom(Generate.NormalRows(100, 6, 1), new() { Centers = 5, Variance = 0.99 });
        Assert.Equal(5, model.Components);
        Assert.Contains("not the 0.99 asked for", Assert.Single(model.Report.Notes));
    }

    [Fact]
    public void A_fit_that_is_too_large_is_refused_with_the_way_out()
    {
        Rows rows = Generate.NormalRows(80_000, 1, 1);
        string message = Assert.Throws<InsufficientMemoryException>(() => KernelPca.Exact(rows)).Message;
        Assert.Contains("51 GB", message);
        Assert.Contains("nystrom", message);
        Assert.Throws<InsufficientMemoryException>(() => KernelPca.Approximate(rows));
        foreach (string name in Methods.WithCenters)
        {
            var options = new ProjectionOptions { Centers = 80_000, Selector = Selectors.KMeans() };
            Check.Refuses<InsufficientMemoryException>("fewer centers", () => Methods.Fit(name, rows, options));
        }
    }

    [Fact]
    public void An_option_that_cannot_be_honoured_is_refused()
    {
        static void Refuses(string name, ProjectionOptions options, string cause)
        {
            Rows rows = Generate.Points(0, 1, 3);
            Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(() => Methods.Fit(name, rows, options)).Message);
        }

        Refuses("pca", new() { Kernel = Unit }, "no kernel");
        Refuses("apca", new() { KernelKind = KernelKind.Laplacian }, "no kernel");
        Refuses("kpca", new() { Centers = 5 }, "no centers");
        Refuses("akpca", new() { Selector = Selectors.Random() }, "no selector");
        Refuses("kpca", new() { Tolerance = 0.1 }, "no tolerance");
        Refuses("nystrom", new() { Tolerance = 0.1 }, "not with random");
        Refuses("greedy", new() { Alpha = 0.1 }, "no alpha");
        Refuses("pca", new() { Alpha = 0.1, Components = 1 }, "only one of");
        Refuses("kpca", new() { Components = 1, Variance = 0.5 }, "not both");
        Refuses("eigenmap", new() { DiffusionSteps = 2 }, "no diffusion");
        Refuses("diffusion", new() { SubtractMean = false }, "no mean");
        Refuses("diffusion", new() { Kernel = Kernel.Linear }, "Gaussian or Laplacian");
        Refuses("rskpca", new() { KernelKind = KernelKind.Polynomial }, "shadow selector needs");
        Refuses("kpca", new() { Kernel = Unit, SigmaRule = SigmaRule.MeanDistance }, "sigma rule");
        Refuses("kpca", new() { Kernel = Unit, KernelKind = KernelKind.Linear }, "also the kind");
        Refuses("kpca", new() { Components = 0 }, "at least 1");
        Refuses("greedy", new() { Centers = 0 }, "at least 1");
        Refuses("diffusion", new() { DiffusionSteps = 0 }, "at least 1");
        Refuses("kpca", new() { Variance = double.NaN }, "NaN");
        Refuses("greedy", new() { Tolerance = 1 }, "below 1");
        Refuses("apca", new() { Alpha = 0 }, "between 0 and 1");
        Refuses("diffusion", new() { DensityExponent = 2 }, "from 0 to 1");
    }
}
