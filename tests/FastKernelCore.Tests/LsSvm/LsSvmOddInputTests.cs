namespace FastKernelCore.Tests;

public sealed class LsSvmOddInputTests : IDisposable
{
    private static readonly Rows Train = Generate.NormalRows(60, 3, 1);
    private static readonly double[] Targets = Generate.Wave(Train, 2);

    private static readonly LsSvmOptions[] Ways =
    [
        new() { Learn = Learning.All }, new() { Method = LsSvmMethod.Exact },
        new() { Folds = int.MaxValue, Centers = 10 }, new() { Settings = FitSettings.For(Effort.Quick) },
        new() { Loss = Loss.Huber, Centers = int.MaxValue, Settings = FitSettings.For(Effort.Quick) },
        new() { Solver = Solver.ConjugateGradients, SolverTolerance = 1e-8 },
        new() { Selector = Selectors.Given(Generate.NormalRows(90, 3, 5)) },
    ];

    private readonly string _path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());

    public void Dispose() => File.Delete(_path);

    [Theory]
    [InlineData(1e99, 1e49)]
    [InlineData(1e-99, 1e-49)]
    public void The_units_of_targets_and_weights_change_nothing(double unit, double weight) => Assert.All(Ways, options =>
    {
        double[] scaled = [.. Targets.Select(y => y * unit)], weights = [.. Enumerable.Repeat(weight, 60)];
        Regressor model = LsSvm.Regress(Train, scaled, options with { Weights = weights });
        Check.Close(LsSvm.Regress(Train, Targets, options).Predict(Train), [.. model.Predict(Train).Select(y => y / unit)], 1e-4);
    });

    [Theory]
    [InlineData(1e200, 1, "The target of row 0")]
    [InlineData(1e-200, 1, "varies by less")]
    [InlineData(1, 1e308, "weight of row 0")]
    [InlineData(1, 1e-320, "add up to less")]
    public void Sizes_that_cannot_be_squared_are_refused(double unit, double weight, string cause)
    {
        double[] scaled = [.. Targets.Select(y => y * unit)], weights = [.. Enumerable.Repeat(weight, 60)];
        var error = Assert.Throws<ArgumentException>(() => LsSvm.Regress(Train, scaled, new() { Weights = weights }));
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData(0, 1e300)]
    [InlineData(1e-320, 1e30)]
    public void The_target_of_a_row_without_weight_changes_nothing(double weight, double target) => Assert.All(Ways, options =>
    {
        double[] weights = [weight, .. Enumerable.Repeat(1.0, 59)];
        options = options with { Weights = weights, Loss = Loss.Squared };
        double[] expected = LsSvm.Regress(Train, Targets, options).Predict(Train);
        Check.Close(expected, LsSvm.Regress(Train, [target, .. Targets[1..]], options).Predict(Train), 1e-6);
    });

    [Theory]
    [InlineData(Coding.OneVersusOne)]
    [InlineData(Coding.OneVersusRest)]
    [InlineData(Coding.MinimumOutput)]
    public void Classes_of_one_row_or_of_no_real_weight_leave_the_others_right(Coding coding) => Assert.All(Ways, options =>
    {
        (Rows rows, int[] truth) = Generate.Blobs(60, 3, 2, 1, spread: 0.1);
        double[] weights = [1, 1e-320, 1e-320, .. Enumerable.Repeat(1.0, 57)];
        Classifier model = LsSvm.Classify(rows, [7, 8, 9, .. truth[3..]], options with { Coding = coding, Weights = weights });
        Assert.InRange(model.Predict(rows).Zip(truth).Count(pair => pair.First == pair.Second), 57, 60);
    });

    [Fact]
    public void A_class_whose_weight_a_float_cannot_hold_does_not_stop_the_committee()
    {
        (Rows rows, int[] truth) = Generate.Blobs(60, 3, 2, 1, spread: 0.1);
        double[] weights = [1e-320, .. Enumerable.Repeat(1.0, 59)];
        Classifier model = LsSvm.Classify(rows, [7, .. truth[1..]], new() { Weights = weights });
        Assert.Equal(truth, model.Predict(rows));
    }

    [Fact]
    public void No_way_of_fitting_depends_on_the_threads()
    {
        (Rows rows, int[] labels) = Generate.Blobs(601, 17, 3, 1, spread: 4);
        LsSvmOptions few = new() { Centers = 130, Kernel = Kernel.Gaussian(5) };
        LsSvmOptions[] ways = [few, few with { Folds = 3 }, few with { Solver = Solver.ConjugateGradients }];
        Assert.All(ways.Concat(ways.Select(way => way with { Coding = Coding.OneVersusRest })), way => Assert.Equal(
            Check.Saved(LsSvm.Classify(rows, labels, way with { Threads = 1 })), Check.Saved(LsSvm.Classify(rows, labels, way))));
    }

    [Fact]
    public void A_linear_kernel_is_tuned_on_every_feature()
    {
        Rows wide = Generate.NormalRows(20, 1600, 1);
        Regressor model = LsSvm.Regress(wide, Targets.AsSpan(0, 20), new() { KernelKind = KernelKind.Linear });
        Assert.All(model.Report.Tuning, step => Assert.Equal(1600, step.Centers));
    }

    [Fact]
    public void A_tuning_sample_holds_several_rows_of_each_class_in_it_and_keeps_their_share()
    {
        static TrainingSet Set(int[] classes) => new(
            Generate.NormalRows(10_000, 1, 1), new Matrix(10_000, 0), [], classes, null, [.. Enumerable.Range(0, 10_000)]);

        TrainingSet rare = TuningSample.Of(Set([.. Enumerable.Range(0, 10_000).Select(row => row < 9990 ? 0 : 1)]), 200, 0);
        TrainingSet own = rare.Where(row => rare.Classes![row] == 1);
        Assert.Equal(10, own.Count);
        Assert.Equal(0.001, own.TotalWeight / rare.TotalWeight, 1e-5);

        TrainingSet many = TuningSample.Of(Set([.. Enumerable.Range(0, 10_000).Select(row => row % 500)]), 200, 0);
        Assert.Equal(Enumerable.Repeat(8, 25), many.Classes!.CountBy(c => c).Select(entry => entry.Value));
    }

    [Fact]
    public void Tuning_that_cannot_fit_in_memory_is_refused()
    {
        const int Outputs = 30_000;
        var set = new TrainingSet(Train, new Matrix(60, Outputs), [], null, null, [.. Enumerable.Range(0, 60)]);
        var problem = new TuningProblem(set, 60, null, new FitRun(new LsSvmOptions(), default));
        NystromMap map = NystromMap.Create(Kernel.Gaussian(1), Train, Workers.Single);
        var error = Assert.Throws<InsufficientMemoryException>(() => problem.Errors(map, new double[2000]));
        Assert.Contains("Give the cost", error.Message);
    }

    [Fact]
    public void A_stream_says_when_its_sample_misses_a_class()
    {
        (Rows rows, int[] labels) = Generate.Blobs(50_000, 3, 2, 1, spread: 0.1);
        var common = new RowBatch(rows) { Labels = labels };
        var rare = new RowBatch(new Rows(new double[,] { { 0, 0, 0 } })) { Labels = new[] { 5 } };
        var options = new LsSvmOptions { Centers = 5, Selector = Selectors.Random(), Kernel = Kernel.Gaussian(2) };
        Classifier model = LsSvm.Classify(new Batches([.. Enumerable.Repeat(common, 8), rare]), options);
        Assert.Contains(model.Report.Notes, note => note.Contains("lacks 1 of the classes", StringComparison.Ordinal));
        Assert.Equal(labels, model.Predict(rows));

        var alike = new Batches([.. Enumerable.Repeat(common with { Labels = new int[50_000] }, 8), rare]);
        Assert.Contains("one class", Assert.Throws<ArgumentException>(() => LsSvm.Classify(alike, options)).Message);
    }

    [Fact]
    public void A_stream_whose_rows_mostly_lack_weight_is_still_tuned()
    {
        Rows rows = Generate.NormalRows(25_001, 3, 1);
        double[] targets = Generate.Wave(rows, 2);
        double[] weights = [.. Enumerable.Range(0, 25_001).Select(row => row % 10 == 0 ? 1.0 : 0)];
        var batch = new RowBatch(rows) { Targets = targets, Weights = weights };
        var source = new Batches([batch, batch with { Weights = new double[25_001] }]);
        Regressor model = LsSvm.Regress(source, new() { Centers = 80, Kernel = Kernel.Gaussian(1.5) });
        Assert.InRange(model.Predict(rows).Zip(targets, (a, b) => (a - b) * (a - b)).Average(), 0, 0.05);
    }

    [Theory]
    [InlineData("basis_centers")]
    [InlineData("whitening")]
    [InlineData("feature_origin")]
    [InlineData("kernel_origin")]
    [InlineData("target_origin")]
    [InlineData("moments_0")]
    public void Statistics_with_a_tensor_of_another_shape_are_damaged(string name)
    {
        LsSvmStatistics statistics = LsSvmStatistics.For(LsSvm.Regress(Train, Targets, new() { Centers = 8 }));
        Assert.Throws<ArgumentException>(() => statistics.Merge(statistics));
        foreach ((int rows, int columns) in ((int, int)[])[(1, 0), (0, 1), (-1, 0), (0, -1)])
        {
            statistics.Save(_path);
            TensorFile file = TensorFile.Open(_path, stream => TensorFile.Read(stream, read => read));
            file.Tensors[name] = new Matrix(file.Tensors[name].Rows + rows, file.Tensors[name].Columns + columns);
            Array.ForEach(["checksum", "format", "version"], field => file.Fields.Remove(field));
            AtomicFile.Write(_path, file.Write);
            string message = Assert.Throws<InvalidDataException>(() => LsSvmStatistics.Load(_path)).Message;
            Assert.Matches("damaged: ('[a-z_]+' is not valid|The sums have another order)", message);
        }
    }

    private sealed class Batches(RowBatch[] batches) : IRowSource
    {
        public IEnumerable<RowBatch> ReadBatches() => batches;
    }
}
