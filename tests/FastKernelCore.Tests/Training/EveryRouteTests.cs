namespace FastKernelCore.Tests;

/// <summary>What holds for an LS-SVM by whatever route it is fitted.</summary>
[Trait("Category", "Solver")]
public class EveryRouteTests
{
    private static readonly LsSvmOptions Tuned = new() { KernelKind = KernelKind.Gaussian, Centers = 30 };
    private static readonly LsSvmOptions Learned = new() { Centers = 20, Learn = Learning.All };
    private static readonly LsSvmOptions Default = new() { Effort = Effort.Quick };
    private static readonly FitSettings SmallSample = FitSettings.For(Effort.Quick) with { StreamedRows = 2000 };
    private static readonly LsSvmOptions Given = Tuned with { Kernel = Kernel.Gaussian(1.5), Cost = 50 };

    private static readonly Dictionary<string, Route> ByName = new()
    {
        ["direct"] = new(Given),
        ["tuned moments"] = new(Tuned),
        ["folds"] = new(Tuned with { Folds = 3 }),
        ["annealing"] = new(Tuned with { Search = TuningSearch.Annealing, Folds = 3 }),
        ["ladder"] = new(Given with { Centers = null }),
        ["conjugate gradients"] = new(Given with { Solver = Solver.ConjugateGradients }),
        ["exact"] = new(Given with { Method = LsSvmMethod.Exact, Centers = null }),
        ["huber"] = new(Tuned with { Loss = Loss.Huber }),
        ["absolute"] = new(Given with { Loss = Loss.Absolute }),
        ["small source"] = new(Tuned, Way.Source),
        ["stream"] = new(Given with { Cost = null }, Way.Source, Rows: 50_500),
        ["learned"] = new(Learned),
        ["learned metric"] = new(Learned with { Learn = Learning.Metric }),
        ["learned huber"] = new(Learned with { Loss = Loss.Huber }),
        ["learned from few rows"] = new(Learned, Rows: 39),
        ["learned stream"] = new(Learned with { Centers = 12 }, Way.Source, Rows: 50_500),
        ["learned statistics"] = new(Learned, Way.Statistics),
        ["default"] = new(Default),
        ["default stream"] = new(Default with { Settings = SmallSample }, Way.Source, Rows: 6000),
        ["default statistics"] = new(Default, Way.Statistics),
        ["single precision"] = new(Tuned with { Precision = Precision.Single }),
        ["learned in single precision"] = new(Learned with { Precision = Precision.Single }),
        ["learned metric in single precision"] =
            new(Learned with { Learn = Learning.Metric, Precision = Precision.Single }),
        ["statistics"] = new(Given, Way.Statistics),
    };

    private static readonly Rows Test = Generate.NormalRows(200, 2, 9);

    private enum Way
    {
        Table,
        Source,
        Statistics,
    }

    public static IEnumerable<object[]> Routes =>
        ByName.Keys.SelectMany(name => new object[][] { [name, false], [name, true] });

    [Theory]
    [MemberData(nameof(Routes))]
    public void It_learns_reports_and_repeats_itself(string name, bool classify)
    {
        Route route = ByName[name];
        RowBatch data = Data(route.Rows, classify);
        double[] before = data.Rows.Values.ToArray();
        var log = new ProgressLog();
        Model model = route.Fit(data, options => options with { Progress = log });

        double quality = model is Classifier classifier
            ? ClassificationMetrics.Of(classifier, Test, Labels(Test)).Accuracy
            : RegressionMetrics.Of((Regressor)model, Test, Generate.Wave(Test, 0, noise: 0)).RSquared!.Value;
        Assert.InRange(quality, route.Rows < 100 ? 0.6 : 0.8, 1);
        Assert.Equal(route.Rows, model.Report.Rows);
        Assert.Equal(before, data.Rows.Values.ToArray());
        Assert.Equal(new FitProgress("solving", 1), log.Reports.Last());

        byte[] saved = Check.Saved(model);
        Assert.Equal(saved, Check.Saved(route.Fit(data, options => options with { Threads = 1 })));
        Assert.Equal(Outputs(model), Outputs(Model.Load(new MemoryStream(saved))));
    }

    [Theory]
    [MemberData(nameof(Routes))]
    public void It_stops_when_cancelled_and_names_a_value_that_is_not_finite(string name, bool classify)
    {
        Route route = ByName[name];
        using var source = new CancellationTokenSource();
        var log = new ProgressLog(_ => source.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(
            () => route.Fit(Data(route.Rows, classify), options => options with { Progress = log }, source.Token));

        RowBatch data = Data(route.Rows, classify);
        double[] values = data.Rows.Values.ToArray();
        values[15] = double.NaN;
        var spoiled = new RowBatch(new Rows(values, 2)) { Labels = data.Labels, Targets = data.Targets };
        Assert.Contains(
            "Row 7, column 1", Assert.Throws<ArgumentException>(() => route.Fit(spoiled, options => options)).Message);
    }

    private static int[] Labels(Rows rows) =>
        [.. Generate.Wave(rows, 0, noise: 0).Select(y => y switch { < -0.5 => 3, < 0.5 => 5, _ => 8 })];

    private static double[] Outputs(Model model) =>
        model is Classifier classifier ? classifier.Scores(Test) : ((Regressor)model).Predict(Test);

    private static RowBatch Data(int count, bool classify)
    {
        Rows rows = Generate.NormalRows(count, 2, 1);
        return classify ? new(rows) { Labels = Labels(rows) } : new(rows) { Targets = Generate.Wave(rows, 2) };
    }

    private sealed record Route(LsSvmOptions Options, Way Way = Way.Table, int Rows = 400)
    {
        public Model Fit(RowBatch data, Func<LsSvmOptions, LsSvmOptions> change, CancellationToken stop = default)
        {
            LsSvmOptions options = change(Options);
            bool classify = !data.Labels.IsEmpty;
            if (Way == Way.Source)
            {
                return classify
                    ? LsSvm.Classify(new Batches(data), options, stop)
                    : LsSvm.Regress(new Batches(data), options, stop);
            }
            Model model = classify
                ? LsSvm.Classify(data.Rows, data.Labels.Span, options, stop)
                : LsSvm.Regress(data.Rows, data.Targets.Span, options, stop);
            if (Way == Way.Table)
                return model;
            var statistics = LsSvmStatistics.For(model);
            statistics.Threads = options.Threads;
            statistics.Add(data, stop);
            return statistics.Solve(cancellationToken: stop);
        }
    }
}
