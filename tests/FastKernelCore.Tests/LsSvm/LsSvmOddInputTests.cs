namespace FastKernelCore.Tests;

public sealed class LsSvmOddInputTests : IDisposable
{
    private static readonly Rows Train = Generate.NormalRows(60, 3, 1);
    private static readonly double[] Targets = Generate.Wave(Train, 2);

    private static readonly LsSvmOptions Quick = new() { Settings = FitSettings.For(Effort.Quick) };

    // A few centers show these faults as well as many, and the search's time goes with their cube.
    private static readonly LsSvmOptions[] Ways =
    [
        new() { Learn = Learning.All, Centers = 16 },
        new() { Method = LsSvmMethod.Exact },
        new() { Folds = int.MaxValue, Centers = 10 },
        Quick,
        Quick with { Loss = Loss.Huber, Centers = int.MaxValue },
        new() { Solver = Solver.ConjugateGradients, SolverTolerance = 1e-8 },
        new() { Selector = Selectors.Given(Generate.NormalRows(90, 3, 5)) },
    ];

    private readonly string _path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void The_units_of_targets_and_weights_change_nothing() => Assert.All(Ways, options =>
    {
        double[] expected = LsSvm.Regress(Train, Targets, options).Predict(Train);
        foreach ((double unit, double weight) in new[] { (1e99, 1e49), (1e-99, 1e-49) })
        {
            double[] scaled = [.. Targets.Select(y => y * unit)];
            double[] weights = [.. Enumerable.Repeat(weight, 60)];
            Regressor model = LsSvm.Regress(Train, scaled, options with { Weights = weights });
            Check.Close(expected, [.. model.Predict(Train).Select(y => y / unit)], 1e-4);
        }
    });

    [Theory]
    [InlineData(1e200, 1, "The target of row 0")]
    [InlineData(1e-200, 1, "varies by less")]
    [InlineData(1, 1e308, "weight of row 0")]
    [InlineData(1, 1e-320, "add up to less")]
    public void Sizes_that_cannot_be_squared_are_refused(double unit, double weight, string cause)
    {
        double[] scaled = [.. Targets.Select(y => y * unit)];
        double[] weights = [.. Enumerable.Repeat(weight, 60)];
        var error = Assert.Throws<ArgumentException>(() => LsSvm.Regress(Train, scaled, new() { Weights = weights }));
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData(0, 1e300)]
    [InlineData(1e-320, 1e30)]
    public void The_target_of_a_row_without_weight_changes_nothing(double weight, double target)
    {
        double[] weights = [weight, .. Enumerable.Repeat(1.0, 59)];
        Assert.All(Ways.Where(way => way.Loss == Loss.Squared), way =>
        {
            LsSvmOptions options = way with { Weights = weights };
            double[] expected = LsSvm.Regress(Train, Targets, options).Predict(Train);
            Check.Close(expected, LsSvm.Regress(Train, [target, .. Targets[1..]], options).Predict(Train), 1e-6);
        });
    }

    [Theory]
    [InlineData(Coding.OneVersusOne)]
    [InlineData(Coding.OneVersusRest)]
    [InlineData(Coding.MinimumOutput)]
    public void Classes_of_one_row_or_of_no_real_weight_leave_the_others_right(Coding coding)
    {
        (Rows rows, int[] truth) = Generate.Blobs(60, 3, 2, 1, spread: 0.1);
        int[] labels = [7, 8, 9, .. truth[3..]];
        double[] weights = [1, 1e-320, 1e-320, .. Enumerable.Repeat(1.0, 57)];
        Assert.All(Ways, options =>
        {
            Classifier model = LsSvm.Classify(rows, labels, options with { Coding = coding, Weights = weights });
            Assert.InRange(model.Predict(rows).Zip(truth).Count(pair => pair.First == pair.Second), 57, 60);
        });
    }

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
        byte[] Saved(LsSvmOptions options) => Check.Saved(LsSvm.Classify(rows, labels, options));
        foreach (LsSvmOptions way in ways.Concat(ways.Select(way => way with { Coding = Coding.OneVersusRest })))
            Assert.Equal(Saved(way with { Threads = 1 }), Saved(way));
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
        static TrainingSet SampleOf(Func<int, int> classOf)
        {
            int[] numbers = [.. Enumerable.Range(0, 10_000)];
            Rows rows = Generate.NormalRows(numbers.Length, 1, 1);
            var set = new TrainingSet(rows, new Matrix(rows.Count, 0), [], [.. numbers.Select(classOf)], null, numbers);
            return TuningSample.Of(set, 200, 0);
        }

        TrainingSet rare = SampleOf(row => row < 9990 ? 0 : 1);
        TrainingSet own = rare.Where(row => rare.Classes![row] == 1);
        Assert.Equal(10, own.Count);
        Assert.Equal(0.001, own.TotalWeight / rare.TotalWeight, 1e-5);

        TrainingSet many = SampleOf(row => row % 500);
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
        var given = new LsSvmOptions { Centers = 8, Kernel = Kernel.Gaussian(2), Cost = 10 };
        LsSvmStatistics statistics = LsSvmStatistics.For(LsSvm.Regress(Train, Targets, given));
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
}
