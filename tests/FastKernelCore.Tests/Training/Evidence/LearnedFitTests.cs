namespace FastKernelCore.Tests;

public class LearnedFitTests
{
    private const int Features = 10;

    // A step in one feature and the log of another; eight more say nothing.
    private static readonly Rows Train = Skewed(1500, 1), Test = Skewed(500, 2);

    private static readonly double[] Targets =
        [.. Truth(Train).Zip(Generate.Normal(Train.Count, 3, 0.1), (y, noise) => y + noise)];

    private static readonly LsSvmOptions Evidence = new() { Learn = Learning.All };
    private static readonly Lazy<Regressor> Learned = new(() => LsSvm.Regress(Train, Targets, Evidence));

    private static readonly Dictionary<string, (LsSvmOptions Options, Learning Expected)> Selections = new()
    {
        ["all"] = (Evidence, Learning.All),
        ["cost"] = (new() { Cost = 5 }, Learning.All),
        ["folds"] = (new() { Folds = 3 }, Learning.Metric),
        ["kind"] = (new() { KernelKind = KernelKind.Gaussian }, Learning.None),
        ["given kind"] = (new() { GivenKernelKind = KernelKind.Gaussian }, Learning.None),
        ["kernel"] = (new() { Kernel = Kernel.Gaussian(2) }, Learning.None),
        ["selector"] = (new() { Selector = Selectors.Random() }, Learning.None),
        ["scaling"] = (new() { Scaling = Scaling.Standard }, Learning.None),
        ["metric with a kernel"] = (new() { Learn = Learning.Metric, Kernel = Kernel.Gaussian(2) }, Learning.Metric),
        ["all with a kernel"] =
            (Evidence with { Kernel = Kernel.Matern52(3), Selector = Selectors.Random() }, Learning.All),
    };

    public static TheoryData<string> SelectionNames => [.. Selections.Keys];

    [Fact]
    public void It_finds_the_features_that_matter_and_beats_the_papers_method_on_fewer_centers()
    {
        Regressor learned = Learned.Value;
        Regressor plain = LsSvm.Regress(Train, Targets, new() { Learn = Learning.None, Centers = 250 });
        Assert.InRange(Unexplained(learned), 0, Math.Min(Unexplained(plain) / 5, 0.01));
        Assert.InRange(learned.Centers, 1, 128);
        Assert.Equal([0, 1], Steepest(learned).Take(2).Order());
        Assert.Empty(plain.GetCurves());
    }

    [Fact]
    public void What_a_model_offers_works_on_a_learned_one()
    {
        Regressor model = Learned.Value;
        Rows centers = model.GetCenters();
        Assert.Equal((model.Centers, Features), (centers.Count, centers.Columns));
        Assert.All(centers.Column(0), value => Assert.InRange(value, -6, 6));
        Check.Close(model.Predict(Test), model.ToSingle(Test, 1e-3).Predict(Test), 5e-3);

        var statistics = LsSvmStatistics.For(model);
        statistics.Add(new RowBatch(Train) { Targets = Targets });
        Check.Close(model.Predict(Test), ((Regressor)statistics.Solve()).Predict(Test), 1e-6);
    }

    [Fact]
    public void A_map_undoes_itself_within_its_range()
    {
        FeatureMap map = Samples.Make("mixed", features: 9).Pipeline.Map;
        Rows mapped = map.Apply(Generate.NormalRows(1, 9, 1, scale: 1e-3));
        Check.Close(mapped.Values.Span, map.Apply(map.Undo(mapped)).Values.Span, 1e-2);
        var whole = new LearnedMap([0, 5], [new Warp(0, [0, 1, 10], [-1, 0, 3])], null);
        Assert.Equal([4, 5, 10, 5], whole.Undo(Generate.Points(1, 99)).Values.ToArray());
    }

    [Theory]
    [MemberData(nameof(SelectionNames))]
    public void The_options_select_how_much_is_learned(string name)
    {
        (LsSvmOptions options, Learning expected) = Selections[name];
        Regressor model = LsSvm.Regress(Train.Slice(0, 200), Targets.AsSpan(0, 200), options with { Centers = 20 });
        Assert.Equal(expected, model.Report.Learned);
        if (options.Kernel is not null)
            Assert.Equal(options.Kernel, model.Kernel);
        Assert.InRange(model.Centers, 1, 20);
        Assert.InRange(Unexplained(model), 0, expected == Learning.None ? 0.7 : 0.15);
    }

    [Fact]
    public void A_linear_kernel_has_no_metric_to_learn() => Assert.Contains(
        "not Linear",
        Assert.Throws<ArgumentException>(() => LsSvm.Regress(Train, Targets, Evidence with { Kernel = Kernel.Linear }))
            .Message);

    [Fact]
    public void The_given_kind_can_be_copied_and_cleared_but_setting_the_plain_one_selects_the_papers_method()
    {
        var unset = new LsSvmOptions();
        Assert.Equal(unset, unset with { GivenKernelKind = unset.GivenKernelKind });

        LsSvmOptions set = unset with { KernelKind = unset.KernelKind };
        Assert.Equal((KernelKind.Gaussian, Learning.None), (set.GivenKernelKind, set.Learns));
        Assert.True((set with { GivenKernelKind = null }).UsesCommittee);
        Assert.Equal(KernelKind.Laplacian, (unset with { GivenKernelKind = KernelKind.Laplacian }).KernelKind);
    }

    [Fact]
    public void Weights_steer_what_is_learned()
    {
        // Half of the rows follow another feature, and hardly count.
        Rows rows = Train.Slice(0, 600);
        double[] targets = [.. Targets[..600].Select((y, i) => i % 2 == 0 ? y : 3 * rows[i][5])];
        double[] weights = [.. targets.Select((_, i) => i % 2 == 0 ? 1 : 1e-4)];
        Regressor model = LsSvm.Regress(rows, targets, Evidence with { Weights = weights, Centers = 32 });
        Assert.InRange(Unexplained(model), 0, 0.05);
    }

    [Fact]
    public void Of_thousands_of_columns_few_are_scored()
    {
        // More columns than enter the search, and the one that matters is beyond that count.
        const int Columns = 3500, Telling = 3333;
        Rows rows = Generate.NormalRows(200, Columns, 1);
        Rows test = Generate.NormalRows(200, Columns, 2);
        static int[] Labels(Rows rows) => Array.ConvertAll(rows.Column(Telling), value => value > 0 ? 1 : 0);

        Classifier model = LsSvm.Classify(rows, Labels(rows), Evidence with { Centers = 16 });
        Assert.InRange(ClassificationMetrics.Of(model, test, Labels(test)).Accuracy, 0.9, 1);
        Assert.Equal(Telling, Steepest(model).First());
        Assert.InRange(model.GetCurves().Count, 1, Columns / 100);
    }

    private static Rows Skewed(int count, int seed)
    {
        double[] values = Generate.Normal(count * Features, seed);
        for (int i = 1; i < values.Length; i += Features)
            values[i] = Math.Exp(2 * values[i]);
        return new Rows(values, Features);
    }

    private static double[] Truth(Rows rows) =>
        [.. rows.Column(0).Zip(rows.Column(1), (a, b) => Math.Tanh(5 * a) + Math.Log(b) / 2)];

    /// <summary>1 − R² against the truth: a model that predicts the mean has 1.</summary>
    private static double Unexplained(Regressor model) =>
        1 - RegressionMetrics.Of(model, Test, Truth(Test)).RSquared!.Value;

    private static IEnumerable<int> Steepest(Model model) => model.GetCurves()
        .OrderByDescending(curve => curve.Outputs[^1] - curve.Outputs[0]).Select(curve => curve.Feature);
}
