namespace FastKernelCore.Tests;

public sealed class LsSvmStreamingTests : IDisposable
{
    // More rows than a streamed fit's sample holds.
    private const int Count = 56_000;

    private static readonly (Rows Rows, int[] Labels) Data = Generate.Blobs(Count, 3, 3, 1, spread: 1.2);
    private static readonly Rows Test = Generate.Blobs(2000, 3, 3, 2, spread: 1.2).Rows;
    private static readonly double[] Targets = [.. Generate.Wave(Data.Rows, 3).Select(y => y + 1e6)];
    private static readonly double[] Weights = [.. Enumerable.Range(0, Count).Select(row => row % 5 / 2.0)];
    private static readonly LsSvmOptions Given =
        new() { Kernel = Kernel.Gaussian(1), Cost = 10, Selector = Selectors.Given(Test.Slice(0, 30)) };

    private readonly string _path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());

    public void Dispose() => File.Delete(_path);

    [Theory]
    [InlineData(null)]
    [InlineData(Coding.OneVersusOne)]
    [InlineData(Coding.OneVersusRest)]
    public void Streamed_and_merged_fits_equal_the_one_in_memory(Coding? coding)
    {
        LsSvmOptions options = Given with { Coding = coding ?? default };
        bool classes = coding is not null;
        Model whole = classes
            ? LsSvm.Classify(Data.Rows, Data.Labels, options with { Weights = Weights })
            : LsSvm.Regress(Data.Rows, Targets, options with { Weights = Weights });
        var source = new Source(0, Count, classes);
        Model streamed = classes ? LsSvm.Classify(source, options) : LsSvm.Regress(source, options);
        Check.Close(Outputs(whole), Outputs(streamed), 1e-8);
        Assert.Equal((2, Count), (source.Passes, streamed.Report.Rows));

        LsSvmStatistics.For(whole).Save(_path);
        LsSvmStatistics first = LsSvmStatistics.Load(_path);
        LsSvmStatistics second = LsSvmStatistics.Load(_path);
        first.Add(new Source(0, 20_000, classes));
        second.Add(Batch(20_000, Count - 20_000, classes));
        second.Save(_path);
        first.Merge(LsSvmStatistics.Load(_path));
        Check.Close(Outputs(whole), Outputs(first.Solve()), 1e-8);
        Assert.Equal(Count, first.Rows);
    }

    [Fact]
    public void A_tuned_stream_is_as_accurate_as_a_tuned_table()
    {
        int[] truth = [.. Enumerable.Range(0, Test.Count).Select(row => row % 3)];
        int Correct(Classifier model) => model.Predict(Test).Zip(truth).Count(pair => pair.First == pair.Second);
        var options = new LsSvmOptions { Centers = 20, Selector = Selectors.Random() };
        Classifier streamed = LsSvm.Classify(new Source(0, Count, true), options);
        Assert.InRange(Correct(streamed) - Correct(LsSvm.Classify(Data.Rows, Data.Labels, options)), -15, 15);
        foreach ((int center, int row) in streamed.Report.CenterRows.Index())
            Check.Close(Data.Rows[row], streamed.GetCenters()[center], 1e-12);
    }

    [Fact]
    public void A_source_that_fits_its_sample_gives_the_model_of_the_table()
    {
        var options = new LsSvmOptions { Effort = Effort.Quick };
        RowBatch batch = Batch(0, 300, classes: false);
        Regressor ofTable = LsSvm.Regress(batch.Rows, batch.Targets.Span, options with { Weights = batch.Weights });
        Assert.Equal(Check.Saved(ofTable), Check.Saved(LsSvm.Regress(new Source(0, 300, false), options)));
    }

    [Fact]
    public void Faults_are_refused_and_leave_statistics_as_they_were()
    {
        var shrinking = new Source(0, Count, false) { ShrinkBy = 1 };
        Assert.Contains("another", Assert.Throws<ArgumentException>(() => LsSvm.Regress(shrinking, Given)).Message);
        var numbers = new Source(0, 100, classes: false);
        Assert.Contains("no labels", Assert.Throws<ArgumentException>(() => LsSvm.Classify(numbers, Given)).Message);
        Assert.Throws<NotSupportedException>(() => LsSvm.Regress(numbers, Given with { Loss = Loss.Huber }));

        Classifier model = LsSvm.Classify(new Source(0, 300, true), Given);
        LsSvmStatistics statistics = LsSvmStatistics.For(model);
        Assert.Throws<InvalidOperationException>(() => statistics.Solve());
        statistics.Add(Batch(0, 300, true));
        Assert.Throws<ArgumentException>(() => statistics.Add(Batch(0, 3, true) with { Labels = new[] { 0, 1, 9 } }));
        Classifier another = LsSvm.Classify(new Source(0, 200, true), Given);
        Assert.Throws<ArgumentException>(() => statistics.Merge(LsSvmStatistics.For(another)));
        Check.Close(Outputs(model), Outputs(statistics.Solve()), 1e-8);

        statistics.Save(_path);
        Assert.Contains("statistics", Assert.Throws<InvalidDataException>(() => Model.Load(_path)).Message);
        model.Save(_path);
        var error = Assert.Throws<InvalidDataException>(() => LsSvmStatistics.Load(_path));
        Assert.Contains("not statistics", error.Message);
    }

    private static double[] Outputs(Model model) =>
        [.. new Regressor(model.Pipeline, model.Report).Predict(Test).Select(y => model is Regressor ? y - 1e6 : y)];

    private static RowBatch Batch(int start, int count, bool classes) => new(Data.Rows.Slice(start, count))
    {
        Labels = classes ? Data.Labels.AsMemory(start, count) : default,
        Targets = classes ? default : Targets.AsMemory(start, count),
        Weights = Weights.AsMemory(start, count),
    };

    private sealed class Source(int start, int count, bool classes) : IRowSource
    {
        public int Passes { get; private set; }

        public int ShrinkBy { get; init; }

        public IEnumerable<RowBatch> ReadBatches()
        {
            int end = start + count - ShrinkBy * Passes;
            Passes++;
            for (int top = start; top < end; top += 7001)
                yield return Batch(top, Math.Min(7001, end - top), classes);
        }
    }
}
