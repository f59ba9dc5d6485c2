namespace FastKernelCore.Tests;

public class CompressionTests
{
    private static readonly Rows Train = Generate.NormalRows(500, 3, 1), Test = Generate.NormalRows(300, 3, 2);

    [Theory]
    [MemberData(nameof(ScoringTests.Kinds), MemberType = typeof(ScoringTests))]
    public void Every_kind_of_model_keeps_its_function_on_fewer_centers_and_says_how_well(string kind)
    {
        Model large = Samples.Make(kind, centers: 150), small = large.Compress(Train, new() { Centers = 24 });
        Assert.Equal(
            (large.GetType(), large.Schema, 150), (small.GetType(), small.Schema, small.Report.Compression!.FromCenters));
        Assert.InRange(small.Centers, 1, 24);
        double error = Error(large, small), stated = small.Report.Compression.Error;
        Assert.InRange(error, 0, kind == "plain" ? 1e-12 : 0.2);
        Assert.InRange(error, stated / 5 - 1e-12, stated * 5 + 1e-12);
        Assert.Equal(Check.Saved(small), Check.Saved(Model.Load(new MemoryStream(Check.Saved(small)))));
    }

    [Fact]
    public void A_projection_keeps_its_residual_and_an_error_is_met_with_few_centers_on_any_threads()
    {
        Projection large = KernelPca.Exact(Train, new() { Kernel = Kernel.Gaussian(3), Components = 3 });
        Projection small = large.Compress(Train, new() { MaxError = 0.01 });
        Assert.InRange(small.Centers, 8, 32);
        Assert.InRange(Error(large, small), 0, 0.02);
        Check.Close(large.Residual(Test), small.Residual(Test), 0.05);
        Assert.Equal(Check.Saved(small), Check.Saved(large.Compress(Train, new() { MaxError = 0.01, Threads = 1 })));
    }

    [Fact]
    public void What_cannot_be_done_is_said()
    {
        Model large = Samples.Make("regressor", centers: 150);
        Assert.Contains("8 centers give",
            Assert.Throws<ArithmeticException>(() => large.Compress(Train, new() { MaxError = 1e-9, Centers = 8 })).Message);
        Assert.Throws<ArgumentException>(() => large.Compress(Train, new()));
        Assert.Throws<ArgumentException>(() => large.Compress(Train.Slice(0, 5), new() { Centers = 2 }));
        Assert.Contains("kept as it is", Assert.Single(large.Compress(Train, new() { Centers = 150 }).Report.Notes));
    }

    /// <summary>Of the outputs behind the answers, since votes jump.</summary>
    private static double Error(Model large, Model small)
    {
        static double[] Outputs(Model model) =>
            Samples.Answers(model is Classifier ? new Regressor(model.Pipeline, model.Report) : model, Test);

        double[] expected = Outputs(large), actual = Outputs(small),
            means = Vectors.ColumnMeans(new Rows(expected, expected.Length / Test.Count));
        return Math.Sqrt(expected.Zip(actual).Sum(y => Math.Pow(y.First - y.Second, 2)) / expected.Select((y,
            i) => Math.Pow(y - means[i % means.Length], 2)).Sum());
    }
}
