namespace FastKernelCore.Tests;

/// <summary>The checks that every projection method must pass.</summary>
public class EveryMethodTests
{
    private static readonly Rows Train = Generate.Blobs(700, 4, 3, 1).Rows, Fresh = Generate.Blobs(31, 4, 3, 2).Rows;
    private static readonly Kernel Gaussian = Kernel.Gaussian(2);

    public static TheoryData<string> All => [.. Methods.All];

    public static TheoryData<string> WithCenters => [.. Methods.WithCenters];

    [Theory]
    [MemberData(nameof(All))]
    public void Defaults_give_a_model_that_survives_its_file(string name)
    {
        Projection model = Methods.Fit(name, Train), loaded = Projection.Load(new MemoryStream(Check.Saved(model)));
        Assert.Equal((name, 700), (loaded.Report.Method, loaded.Report.Rows));
        Assert.Equal(Methods.Exact.Contains(name), model.Report.Selector is null);
        Assert.Equal(model.Eigenvalues.OrderDescending(), model.Eigenvalues);
        Methods.AssertSame(model, loaded, Fresh, 0);
        foreach ((int center, int row) in model.Report.CenterRows.Index())
            Assert.True(row < 0 || Train[row].SequenceEqual(model.GetCenters()[center]));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_row_equals_its_batch_and_allocates_nothing(string name)
    {
        Projection model = Methods.Fit(name, Train, Options(name));
        double[] batch = model.Scores(Fresh), one = new double[3];
        for (int i = 0; i < Fresh.Count; i++)
        {
            model.Transform(Fresh[i], one);
            Assert.Equal(batch[(3 * i)..(3 * i + 3)], one);
        }
        Check.AllocatesNothing(() => model.Transform(Fresh[0], one));
        Check.AllocatesNothing(() => model.Transform(Fresh, batch));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void The_same_seed_gives_the_same_file_on_any_number_of_threads_and_leaves_the_rows_alone(string name)
    {
        Rows rows = Generate.NormalRows(900, 12, 3);
        double[] before = rows.Values.ToArray();
        int? centers = Methods.Exact.Contains(name) ? null : 260;
        ProjectionOptions options = Options(name) with { Seed = 5, Centers = centers };
        byte[] first = Check.Saved(Methods.Fit(name, rows, options with { Threads = 1 }));
        Assert.True(first.AsSpan().SequenceEqual(Check.Saved(Methods.Fit(name, rows, options with { Threads = 2 }))));
        Assert.Equal(before, rows.Values.ToArray());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void The_largest_score_of_the_first_rows_is_positive(string name)
    {
        Rows scores = Methods.Fit(name, Train, Options(name)).Transform(Train.Slice(0, 128));
        Assert.All([0, 1, 2], c => Assert.True(scores.Column(c).MaxBy(Math.Abs) > 0));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Cancelling_at_any_stage_stops_the_fit(string name)
    {
        int reports = 0;
        Methods.Fit(name, Train, Options(name) with { Progress = new Listener(() => reports++) });
        Assert.True(reports >= 3);
        foreach (int last in (int[])[1, reports / 2, reports - 1])
        {
            using var source = new CancellationTokenSource();
            int seen = 0;
            var listener = new Listener(() =>
            {
                seen++;
                if (seen == last)
                    source.Cancel();
            });
            Assert.ThrowsAny<OperationCanceledException>(
                () => Methods.Fit(name, Train, Options(name) with { Progress = listener }, source.Token));
            Assert.Equal(last, seen);
        }
    }

    [Theory]
    [MemberData(nameof(WithCenters))]
    public void Every_selector_serves(string name)
    {
        Rows rows = Train.Slice(0, 150);
        ProjectionOptions options = Options(name) with { Components = 2 };
        Projection whole = Methods.Fit(name, rows, options with { Centers = 150, Selector = Selectors.Random() });
        Selector[] others = [Selectors.Entropy(), Selectors.Dissimilar(startAtRow: true), Selectors.Given(Fresh)];
        foreach (Selector selector in SelectorTests.All.Concat(others))
        {
            Projection model = Methods.Fit(name, rows, options with { Selector = selector });
            Assert.Equal(selector.Name, model.Report.Selector);
            Assert.InRange(Embedding.AlignmentError(whole.Transform(Fresh), model.Transform(Fresh)), 0, 0.6);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_share_of_variance_keeps_the_fewest_components_that_reach_it(string name)
    {
        ProjectionOptions options = Options(name) with { Components = null, Variance = 0.85 };
        if (Methods.Manifold.Contains(name))
        {
            Assert.Throws<ArgumentException>(() => Methods.Fit(name, Train, options));
            return;
        }
        IReadOnlyList<double> shares = Methods.Fit(name, Train, options).ExplainedVariance;
        Assert.InRange(0.85, shares.SkipLast(1).Sum(), shares.Sum());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Bad_rows_get_an_error_that_says_why(string name)
    {
        string Error(Rows rows, ProjectionOptions? options) =>
            Assert.Throws<ArgumentException>(() => Methods.Fit(name, rows, options)).Message;
        foreach (double bad in (double[])[double.NaN, double.NegativeInfinity])
        {
            var rows = new Rows(new double[] { 0, 1, 2, 3, 4, bad }, 2);
            Assert.Contains("Row 2, column 1", Error(rows, Options(name)));
        }
        Assert.Contains("no row", Error(default, null));
        foreach (Rows same in (Rows[])[Generate.Points(0.1, 0.1, 0.1, 0.1, 0.1), Generate.Points(7)])
        {
            Assert.Contains("the same", Error(same, null));
            ProjectionOptions centred = Options(name) with { SubtractMean = name == "eskpca" ? true : null };
            Assert.Contains("the same", Error(same, centred));
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Values_too_large_to_square_are_refused(string name)
    {
        Exception? error = Record.Exception(() => Methods.Fit(name, Train.Slice(0, 30).Map(x => 1e200 * x)));
        Assert.True(error is ArithmeticException or ArgumentException, error?.ToString());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_constant_column_changes_nothing_when_standardised(string name)
    {
        static Rows Widened(Rows rows) =>
            new(rows.Values.ToArray().Chunk(4).Select(row => (double[])[.. row, 0.3]).ToArray());

        ProjectionOptions options = Options(name) with { Scaling = Scaling.Standard, Kernel = null };
        Projection plain = Methods.Fit(name, Train, options), wide = Methods.Fit(name, Widened(Train), options);
        Check.Close(plain.Scores(Fresh), wide.Scores(Widened(Fresh)), 1e-7);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Scores_do_not_change_with_the_origin_or_with_the_unit(string name)
    {
        ProjectionOptions options = Options(name) with { Kernel = null };
        double[] expected = Methods.Fit(name, Train, options).Scores(Fresh);
        double[] scaled = Methods.Fit(name, Train.Map(x => 10 * x), options).Scores(Fresh.Map(x => 10 * x));
        Check.Close(expected, [.. scaled.Select(x => Methods.IsLinear(name) ? x / 10 : x)], 1e-7);
        double[] shifted = Methods.Fit(name, Train.Map(x => x + 1e8), options).Scores(Fresh.Map(x => x + 1e8));
        Check.Close(expected, shifted, 1e-5);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_far_row_is_more_novel_than_every_training_row(string name)
    {
        Rows square = Generate.NormalRows(200, 2, 4).Map(x => Math.Abs(x) % 1);
        ProjectionOptions options = Methods.Options(name, Kernel.GaussianFromGamma(1)) with { Components = 1 };
        Projection model = Methods.Fit(name, square, options);
        string[] withoutResidual = ["eskpca", "nystrom-one-step", "weighted-nystrom", .. Methods.Manifold];
        Assert.Equal(!withoutResidual.Contains(name), model.HasResidual);
        if (model.HasResidual)
            Assert.True(model.Residual([10000.0, 25000]) > model.Residuals(square).Max());
        Assert.True(double.IsFinite(model.Scores(new Rows(new double[] { 10000, 25000 }, 2))[0]));
    }

    private static ProjectionOptions Options(string name) =>
        Methods.Options(name, Gaussian, 40) with { Components = 3 };

    private sealed class Listener(Action heard) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => heard();
    }
}
