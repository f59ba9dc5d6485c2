namespace FastKernelCore.Tests;

public class LsSvmTuningTests
{
    private static readonly Rows Train = Generate.NormalRows(400, 2, 1);
    private static readonly Rows Test = Generate.NormalRows(200, 2, 2, scale: 0.7);
    private static readonly double[] Targets = Generate.Wave(Train, 3), Truth = Generate.Wave(Test, 0, noise: 0);

    private static readonly LsSvmOptions Plain = new() { Learn = Learning.None };

    public static TheoryData<string> SelectorNames =>
        ["random", "kmeans", "greedy", "rpcholesky", "gain", "dissimilar", "shadow", "herding", "entropy"];

    [Theory]
    [InlineData(TuningSearch.Path, null, LsSvmMethod.FixedSize)]
    [InlineData(TuningSearch.Path, 5, LsSvmMethod.FixedSize)]
    [InlineData(TuningSearch.Annealing, null, LsSvmMethod.FixedSize)]
    [InlineData(TuningSearch.Path, null, LsSvmMethod.Exact)]
    public void Tuning_recovers_a_function_to_well_below_its_noise(TuningSearch search, int? folds, LsSvmMethod method)
    {
        Regressor model = LsSvm.Regress(Train, Targets, Plain with { Search = search, Folds = folds, Method = method });
        Assert.InRange(Error(model), 0, 0.002);
        TuningStep best = model.Report.Tuning.Where(step => step.Centers is 125 or 400).MinBy(step => step.Error)!;
        Assert.Equal((best.Sigma, best.Cost), (model.Kernel.Sigma, model.Report.Cost));
    }

    [Theory]
    [MemberData(nameof(SelectorNames))]
    public void Every_selector_serves(string name)
    {
        Selector selector = new[]
        {
            Selectors.Random(), Selectors.KMeans(), Selectors.Greedy(), Selectors.RpCholesky(), Selectors.Gain(),
            Selectors.Dissimilar(), Selectors.Shadow(), Selectors.Herding(), Selectors.Entropy(),
        }.Single(candidate => candidate.Name == name);
        Regressor model = LsSvm.Regress(Train, Targets, new() { Selector = selector, Centers = 60 });
        Assert.InRange(Error(model), 0, 0.005);
        foreach ((int center, int row) in model.Report.CenterRows.Index().Where(entry => entry.Item >= 0))
            Check.Close(Train[row], model.GetCenters()[center], 1e-12);
    }

    [Theory]
    [InlineData(TuningSearch.Path)]
    [InlineData(TuningSearch.Annealing)]
    public void What_is_given_is_held_fixed(TuningSearch search)
    {
        var options = new LsSvmOptions { Centers = 30, Search = search };
        IReadOnlyList<TuningStep> Tried(Kernel? kernel, double? cost) =>
            LsSvm.Regress(Train, Targets, options with { Kernel = kernel, Cost = cost }).Report.Tuning;

        Assert.Equal([7], Tried(kernel: null, cost: 7).Select(step => step.Cost).Distinct());
        IReadOnlyList<TuningStep> costs = Tried(Kernel.Gaussian(0.9), cost: null);
        Assert.All(costs, step => Assert.Equal(0.9, step.Sigma));
        Assert.True(costs.DistinctBy(step => step.Cost).Count() > 20);
        Assert.Empty(Tried(Kernel.Gaussian(0.9), cost: 7));
    }

    [Theory]
    [InlineData(null, Loss.Squared)]
    [InlineData(5, Loss.Squared)]
    [InlineData(null, Loss.Huber)]
    public void A_tuned_model_is_the_fit_at_the_setting_that_it_reports(int? folds, Loss loss)
    {
        Rows rows = Generate.NormalRows(300, 3, 1);
        double[] targets = Generate.Wave(rows, 2);
        var options = new LsSvmOptions { Centers = 40, Selector = Selectors.Random(), Loss = loss };
        Regressor tuned = LsSvm.Regress(rows, targets, options with { Folds = folds });
        LsSvmOptions reported = options with { Kernel = tuned.Kernel, Cost = tuned.Report.Cost };
        Regressor given = LsSvm.Regress(rows, targets, reported);
        Check.Close(given.Predict(rows), tuned.Predict(rows), 1e-9);
    }

    [Fact]
    public void A_fine_pattern_gets_a_sigma_far_below_the_first_grid_and_more_centers()
    {
        Rows rows = Generate.Points([.. Enumerable.Range(0, 1200).Select(i => i / 1200.0)]);
        double[] noise = Generate.Normal(1200, 1, 0.05);
        double[] targets = [.. noise.Select((error, i) => error + double.SinPi(160 * rows[i][0]))];
        Regressor model = LsSvm.Regress(rows, targets, Plain);
        Assert.InRange(model.Kernel.Sigma!.Value, 0.005, 0.1);
        Assert.InRange(model.Centers, 126, 1000);
        Assert.InRange(model.Predict(rows).Zip(targets).Average(y => Math.Pow(y.First - y.Second, 2)), 0, 0.004);
    }

    [Theory]
    [InlineData(Coding.OneVersusOne)]
    [InlineData(Coding.OneVersusRest)]
    [InlineData(Coding.MinimumOutput)]
    public void Classes_sorted_and_named_are_learned_alike_on_any_threads(Coding coding)
    {
        (Rows rows, int[] labels) = Generate.Blobs(300, 5, 5, 1, spread: 0.25);
        int[] sorted = [.. Enumerable.Range(0, 300).OrderBy(row => labels[row])];
        string[] names = [.. sorted.Select(row => $"class {labels[row]}")];
        LsSvmOptions options = coding == Coding.OneVersusRest
            ? new() { Coding = coding, Centers = 40, Learn = Learning.Metric, Folds = 3 }
            : new() { Coding = coding, Centers = 40, Learn = Learning.All };
        Rows train = rows.Gather(sorted);
        Classifier model = LsSvm.Classify(train, names, options);
        (Rows test, int[] truth) = Generate.Blobs(200, 5, 5, 2, spread: 0.25);
        int correct = Enumerable.Range(0, 200).Count(row => model.PredictName(test[row]) == $"class {truth[row]}");
        Assert.InRange(correct, 196, 200);
        Assert.Equal(Check.Saved(model), Check.Saved(LsSvm.Classify(train, names, options with { Threads = 1 })));
    }

    [Fact]
    public void Noise_labels_are_not_mistaken_for_signal()
    {
        // Centers that know the labels would leak them into validation.
        int[] labels = [.. Generate.Normal(400, 9).Select(value => value > 0 ? 1 : 0)];
        Rows rows = Generate.NormalRows(400, 8, 1);
        Classifier model = LsSvm.Classify(rows, labels, new() { Centers = 150, Learn = Learning.All });
        Assert.InRange(model.Report.Tuning.Min(step => step.Error), 0.42, 0.52);
    }

    [Fact]
    public void The_pair_that_overlaps_is_ranked_hardest()
    {
        int[] classes = [.. Enumerable.Range(0, 200).Select(row => row % 4)];
        double[] means = [0, 10, 20, 10.5];
        Rows rows = Generate.Points([.. Generate.Normal(200, 1).Select((value, row) => value + means[classes[row]])]);
        var code = new OutputCode(Coding.OneVersusOne, 4);
        var set = new TrainingSet(rows, new Matrix(200, 0), [], classes, code, [.. Enumerable.Range(0, 200)]);
        Assert.Equal((1, 3), ConfusablePairs.Rank(set, new FitRun(new LsSvmOptions(), default))[0]);
    }

    [Theory]
    [InlineData(Loss.Huber, LsSvmMethod.FixedSize)]
    [InlineData(Loss.Absolute, LsSvmMethod.FixedSize)]
    [InlineData(Loss.Huber, LsSvmMethod.Exact)]
    public void Robust_losses_ignore_outliers_that_wreck_the_squared_one(Loss loss, LsSvmMethod method)
    {
        double[] spoiled = [.. Targets.Select((y, row) => row % 12 == 0 ? y + 40 : y)];
        var options = new LsSvmOptions { Method = method, Centers = method == LsSvmMethod.Exact ? null : 50 };
        Regressor robust = LsSvm.Regress(Train, spoiled, options with { Loss = loss });
        Assert.True(Error(LsSvm.Regress(Train, spoiled, Plain)) > 1);
        Assert.InRange(Error(robust), 0, 0.01);
        Assert.True(robust.Report.Converged);
    }

    [Fact]
    public void A_constant_under_the_absolute_loss_is_the_median()
    {
        double[] skewed = [.. Generate.Normal(400, 5).Select(Math.Exp)];
        var constant = new LsSvmOptions { Kernel = Kernel.Linear, Cost = 1e-12, Loss = Loss.Absolute };
        Regressor model = LsSvm.Regress(Train, skewed, constant);
        Assert.Equal(skewed.Order().ElementAt(200), model.Predict(Test[0]), 0.02);
    }

    private static double Error(Regressor model) => RegressionMetrics.Of(model, Test, Truth).MeanSquaredError;
}
