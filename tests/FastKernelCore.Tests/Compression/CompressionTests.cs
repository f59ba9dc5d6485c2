namespace FastKernelCore.Tests;

public class CompressionTests
{
    private static readonly Rows Train = Generate.NormalRows(1000, 3, 1), Test = Generate.NormalRows(1500, 3, 2);

    [Theory]
    [MemberData(nameof(ScoringTests.Kinds), MemberType = typeof(ScoringTests))]
    public void Every_kind_of_model_keeps_its_function_on_fewer_centers_and_says_how_well(string kind)
    {
        Model large = Samples.Make(kind, centers: 150);
        Model small = large.Compress(Train, new() { Centers = 24 });
        CompressionSummary summary = small.Report.Compression!;
        Assert.Equal((large.GetType(), large.Schema, 150), (small.GetType(), small.Schema, summary.FromCenters));
        Assert.InRange(small.Centers, 1, 24);
        double error = Error(Outputs(large), Outputs(small), Test.Count);
        Assert.InRange(error, 0, kind == "plain" ? 1e-12 : 0.2);

        // An error of about 10⁻⁴ comes from a few far rows, which two samples do not share.
        Assert.InRange(error, summary.Error / 1.5 - 2e-4, summary.Error * 1.5 + 2e-4);
        Assert.Equal(Check.Saved(small), Check.Saved(Model.Load(new MemoryStream(Check.Saved(small)))));

        // Those behind the answers, since votes jump.
        static double[] Outputs(Model model) =>
            Samples.Answers(model is Classifier ? new Regressor(model.Pipeline, model.Report) : model, Test);
    }

    [Fact]
    public void A_projection_keeps_its_residual_and_an_error_is_met_with_few_centers_on_any_threads()
    {
        Rows rows = Train.Slice(0, 500);
        Projection large = KernelPca.Exact(rows, new() { Kernel = Kernel.Gaussian(3), Components = 3 });
        Projection small = large.Compress(rows, new() { MaxError = 0.01 });
        Assert.InRange(small.Centers, 8, 32);
        Assert.InRange(Error(Samples.Answers(large, Test), Samples.Answers(small, Test), Test.Count), 0, 0.02);
        Check.Close(large.Residual(Test), small.Residual(Test), 0.05);
        Assert.Equal(Check.Saved(small), Check.Saved(large.Compress(rows, new() { MaxError = 0.01, Threads = 1 })));
    }

    [Theory]
    [InlineData("wavy")]
    [InlineData("wavy classes")]
    public void A_default_model_keeps_its_function_and_stays_monotone(string kind)
    {
        (Table train, Table test) = MadeTables.Split(kind, 600, 1);
        var rising = new Dictionary<string, Monotone> { ["a"] = Monotone.Up };
        Model large = train.Fit("y", new() { Effort = Effort.Quick, Monotone = rising });
        double[] a = MadeTables.Numbers(train, "a");
        double[] b = MadeTables.Numbers(train, "b");
        Model small = large.Compress(RowsOf(a, b), new() { Centers = 8 });
        Assert.Equal(8, small.Centers);
        Assert.Equal(MadeTables.Quality(large, test), MadeTables.Quality(small, test), 0.01);

        double[] sweep = [.. Generate.Normal(2000, 1, scale: 3).Order()];
        Assert.All(Generate.Normal(20, 2, scale: 2), other =>
        {
            Rows rows = RowsOf(sweep, Enumerable.Repeat(other, sweep.Length));
            double[] answers = small is Classifier classifier
                ? [.. classifier.Probabilities(rows).Chunk(2).Select(row => row[1])]
                : ((Regressor)small).Predict(rows);
            Assert.Equal(answers.Order(), answers);
            Assert.True(answers[^1] > answers[0]);
        });

        static Rows RowsOf(double[] a, IEnumerable<double> b) => new([.. a.Zip(b, (x, y) => new[] { x, y })]);
    }

    [Fact]
    public void What_cannot_be_done_is_said()
    {
        Model large = Samples.Make("regressor", centers: 150);
        Rows rows = Train.Slice(0, 200);
        var unreachable = new CompressionOptions { MaxError = 1e-9, Centers = 8 };
        var error = Assert.Throws<ArithmeticException>(() => large.Compress(rows, unreachable));
        Assert.Contains("8 centers give", error.Message);
        Assert.Throws<ArgumentException>(() => large.Compress(rows, new()));
        Assert.Throws<ArgumentException>(() => large.Compress(rows.Slice(0, 5), new() { Centers = 2 }));
        Assert.Contains("kept as it is", Assert.Single(large.Compress(rows, new() { Centers = 150 }).Report.Notes));
    }

    /// <summary>The root of the squared difference over the variance of what was expected.</summary>
    private static double Error(double[] expected, double[] actual, int rows)
    {
        double[] means = Vectors.ColumnMeans(new Rows(expected, expected.Length / rows));
        double difference = expected.Zip(actual, (x, y) => (x - y) * (x - y)).Sum();
        double variance = expected.Select((x, i) => Math.Pow(x - means[i % means.Length], 2)).Sum();
        return Math.Sqrt(difference / variance);
    }
}
