namespace FastKernelCore.Tests;

public class LearnedFitTests
{
    // A step in one feature and the log of another; eight more say nothing.
    private static readonly Rows Train = Skewed(2200, 1), Test = Skewed(500, 2);
    private static readonly double[] Targets = [.. Truth(Train).Zip(Generate.Normal(2200, 3, 0.1), (y, noise) => y + noise)];
    private static readonly LsSvmOptions Evidence = new() { Learn = Learning.All };
    private static readonly Lazy<Regressor> Default = new(() => LsSvm.Regress(Train, Targets, Evidence));

    [Fact]
    public void It_finds_the_features_that_matter_and_beats_the_papers_method_on_fewer_centers()
    {
        Regressor learned = Default.Value, plain = LsSvm.Regress(Train, Targets, new() { Learn = Learning.None, Centers = 250 });
        Assert.InRange(Error(learned), 0, Error(plain) / 5);
        Assert.InRange(learned.Centers, 1, 128);
        IEnumerable<FeatureCurve> steepest = learned.GetCurves().OrderByDescending(curve => curve.Outputs[^1] - curve.Outputs[0]);
        Assert.Equal([0, 1], steepest.Take(2).Select(curve => curve.Feature).Order());
        Assert.Empty(plain.GetCurves());
    }

    [Fact]
    public void What_a_model_offers_works_on_a_learned_one()
    {
        Regressor model = Default.Value;
        Rows centers = model.GetCenters();
        Assert.Equal((model.Centers, 10), (centers.Count, centers.Columns));
        Assert.All(Enumerable.Range(0, centers.Count), c => Assert.InRange(centers[c][0], -6, 6));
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

    [Fact]
    public void It_is_the_default_unless_a_kernel_a_selector_or_a_scaling_is_given()
    {
        (LsSvmOptions Options, Learning Expected)[] cases =
        [
            (Evidence, Learning.All), (new() { Cost = 5 }, Learning.All), (new() { Folds = 3 }, Learning.Metric),
            (new() { KernelKind = KernelKind.Gaussian }, Learning.None), (new() { Kernel = Kernel.Gaussian(2) }, Learning.None),
            (new() { Selector = Selectors.Random() }, Learning.None), (new() { Scaling = Scaling.Standard }, Learning.None),
            (new() { Learn = Learning.Metric, Kernel = Kernel.Gaussian(2) }, Learning.Metric),
            (new() { Learn = Learning.All, Kernel = Kernel.Matern52(3), Selector = Selectors.Random() }, Learning.All),
        ];
        Assert.All(cases, given =>
        {
            Regressor model = LsSvm.Regress(Train.Slice(0, 200), Targets.AsSpan(0, 200), given.Options with { Centers = 9 });
            Assert.Equal((given.Expected, given.Options.Kernel ?? model.Kernel), (model.Report.Learned, model.Kernel));
            Assert.InRange(model.Centers, 1, 9);
            Assert.InRange(Error(model), 0, given.Expected == Learning.None ? 5 : 0.5);
        });
        Assert.Throws<ArgumentException>(
            () => LsSvm.Regress(Train, Targets, new() { Learn = Learning.All, Kernel = Kernel.Linear }));
    }

    [Fact]
    public void Weights_steer_what_is_learned()
    {
        // Half of the rows follow another feature, and hardly count.
        Rows rows = Train.Slice(0, 600);
        double[] targets = [.. Targets[..600].Select((y, i) => i % 2 == 0 ? y : 3 * rows[i][5])];
        double[] weights = [.. targets.Select((_, i) => i % 2 == 0 ? 1 : 1e-4)];
        Assert.InRange(Error(LsSvm.Regress(rows, targets, Evidence with { Weights = weights, Centers = 32 })), 0, 0.1);
    }

    [Fact]
    public void Of_thousands_of_columns_few_are_scored()
    {
        Rows rows = Generate.NormalRows(200, 3500, 1), test = Generate.NormalRows(200, 3500, 2);
        static int[] Labels(Rows rows) => [.. Enumerable.Range(0, rows.Count).Select(i => rows[i][3333] > 0 ? 1 : 0)];

        Classifier model = LsSvm.Classify(rows, Labels(rows), Evidence with { Centers = 16 });
        Assert.InRange(ClassificationMetrics.Of(model, test, Labels(test)).Accuracy, 0.85, 1);
        Assert.InRange(model.GetCurves().Count, 1, 3000);
    }

    private static Rows Skewed(int count, int seed) =>
        new((double[])[.. Generate.Normal(count * 10, seed).Select((x, i) => i % 10 == 1 ? Math.Exp(2 * x) : x)], 10);

    private static IEnumerable<double> Truth(Rows rows) =>
        Enumerable.Range(0, rows.Count).Select(i => Math.Tanh(5 * rows[i][0]) + Math.Log(rows[i][1]) / 2);

    private static double Error(Regressor model) =>
        model.Predict(Test).Zip(Truth(Test)).Average(y => Math.Pow(y.First - y.Second, 2));
}
