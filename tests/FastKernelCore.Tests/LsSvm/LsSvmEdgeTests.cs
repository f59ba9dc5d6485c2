namespace FastKernelCore.Tests;

[Trait("Category", "Solver")]
public class LsSvmEdgeTests
{
    private static readonly Rows Train = Generate.NormalRows(60, 3, 1);
    private static readonly double[] Targets = Generate.Wave(Train, 2);
    private static readonly LsSvmOptions Unscaled =
        new() { Kernel = Kernel.GaussianFromGamma(1), Cost = 100, Scaling = Scaling.None };

    [Fact]
    public void Options_that_would_be_ignored_are_refused()
    {
        Rows rows = Generate.NormalRows(20, 2, 1);
        (LsSvmOptions Options, string Cause)[] cases =
        [
            (new() { Kernel = Kernel.Gaussian(1), KernelKind = KernelKind.Linear }, "also the kind"),
            (new() { PolynomialDegree = 2 }, "kind Polynomial"),
            (new() { KernelKind = KernelKind.Polynomial, PolynomialDegree = 0 }, "degree"),
            (new() { Scaling = (Scaling)7 }, "no scaling 7"),
            (new() { Coding = Coding.OneVersusRest }, "no coding"),
            (new() { ClassNames = ["a"] }, "class names"),
        ];
        foreach ((LsSvmOptions options, string cause) in cases)
            Assert.Contains(cause, Refusal(() => LsSvm.Regress(rows, Generate.Wave(rows, 2), options)));
    }

    [Fact]
    public void A_polynomial_by_kind_takes_its_gamma_from_the_rows()
    {
        Kernel kernel = LsSvm.Regress(Generate.Points(1, -3, 2, 6), [1, 2, 3, 4], new()
        {
            KernelKind = KernelKind.Polynomial,
            PolynomialDegree = 2,
            PolynomialOffset = 5,
            Scaling = Scaling.None,
        }).Kernel;
        Assert.Equal((2, 4.0 / 50, 5.0), (kernel.Degree, kernel.Gamma, kernel.Offset));
    }

    [Fact]
    public void Text_labels_that_are_numbers_are_ordered_by_value()
    {
        string[] labels = ["10", "a", "+1", "B", "2", "-1"];
        Classifier model = LsSvm.Classify(Generate.Points(1, 2, 3, 4, 5, 6), labels, new() { Cost = 1 });
        Assert.Equal(["-1", "+1", "2", "10", "B", "a"], model.ClassNames);
    }

    [Fact]
    public void Dependent_centers_are_dropped_and_reported()
    {
        Rows repeated = Generate.Points(0, 0, 1, 1);
        Assert.Equal(2, LsSvm.Classify(repeated, [0, 0, 1, 1], Unscaled with { Centers = 10 }).Centers);

        Rows even = Generate.Points([.. Enumerable.Range(0, 15).Select(i => i / 14.0)]);
        double[] targets = [.. even.Values.ToArray().Select(Math.Sin)];
        var options = Unscaled with
        {
            Kernel = Kernel.GaussianFromGamma(0.5),
            Selector = Selectors.Given(even),
            Cost = 1e8,
        };
        Regressor model = LsSvm.Regress(even, targets, options);
        Assert.InRange(model.Report.Rank!.Value, 6, 10);
        Assert.Contains("numerical rank", Assert.Single(model.Report.Notes));
        Check.Close(targets, model.Predict(even), 1e-4);
    }

    [Theory]
    [InlineData(LsSvmMethod.FixedSize, Loss.Squared, Solver.Direct)]
    [InlineData(LsSvmMethod.FixedSize, Loss.Squared, Solver.ConjugateGradients)]
    [InlineData(LsSvmMethod.FixedSize, Loss.Absolute, Solver.Direct)]
    [InlineData(LsSvmMethod.Exact, Loss.Squared, Solver.Direct)]
    public void A_constant_target_is_predicted_everywhere(LsSvmMethod method, Loss loss, Solver solver)
    {
        double[] targets = [.. Enumerable.Repeat(1000.0, 60)];
        Regressor model = LsSvm.Regress(Train, targets, new() { Method = method, Loss = loss, Solver = solver });
        Assert.Equal([1000, 1000], model.Predict(new Rows(new double[,] { { 0, 0, 0 }, { 1e6, -1e6, 5 } })));
    }

    [Fact]
    public void A_constant_column_and_the_scale_of_the_others_change_nothing()
    {
        static Rows Changed(double constant) =>
            new([.. Train.Values.ToArray().Chunk(3).Select(x => new[] { 10 * x[0], constant, x[1] + 1e4, x[2] })]);
        var options = new LsSvmOptions { Learn = Learning.All };
        double[] expected = LsSvm.Regress(Train, Targets, options).Predict(Train);
        Check.Close(expected, LsSvm.Regress(Changed(0.1), Targets, options).Predict(Changed(77)), 1e-7);
    }

    [Fact]
    public void Equal_rows_give_an_error_or_the_mean_and_tiny_tables_are_fitted()
    {
        Rows equal = Generate.Points(3, 3, 3, 3, 3);
        Assert.Contains("same", Assert.Throws<ArgumentException>(() => LsSvm.Regress(equal, [1, 2, 3, 4, 5])).Message);
        Assert.Equal(3, LsSvm.Regress(equal, [1, 2, 3, 4, 5], Unscaled with { Cost = null }).Predict(equal[0]), 1e-9);
        Assert.Equal(4, LsSvm.Regress(Generate.Points(3), [4], Unscaled with { Cost = null }).Predict(equal[0]), 1e-9);
        foreach (int? folds in (int?[])[null, 10])
        {
            var options = new LsSvmOptions { Folds = folds };
            Assert.Equal([5, 6], LsSvm.Classify(Generate.Points(0, 1), [5, 6], options).Predict(Generate.Points(0, 1)));
            Rows three = Generate.Points(0, 1, 2);
            Assert.Equal([5, 6, 7], LsSvm.Classify(three, [5, 6, 7], options).Predict(three));
        }
    }

    [Fact]
    public void A_cost_beyond_rounding_still_gives_a_finite_fit()
    {
        Regressor model = LsSvm.Regress(Train, Targets, Unscaled with { Cost = 1e30, Centers = 60 });
        Check.Close(Targets, model.Predict(Train), 1e-5);
    }

    [Fact]
    public void Bad_input_is_named()
    {
        double[] values = Train.Values.ToArray();
        values[7 * 3 + 2] = double.PositiveInfinity;
        Assert.Contains("Row 7, column 2", Refusal(() => LsSvm.Regress(new Rows(values, 3), Targets)));
        double[] lastIsNaN = [.. Targets[..59], double.NaN];
        Assert.Contains("Row 59, column 0 of targets", Refusal(() => LsSvm.Regress(Train, lastIsNaN)));
        Assert.Contains("59 targets", Refusal(() => LsSvm.Regress(Train, Targets.AsSpan(1))));
        Rows tiny = Generate.NormalRows(60, 3, 1, scale: 1e-170);
        Assert.Contains("column 0", Assert.Throws<ArithmeticException>(() => LsSvm.Regress(tiny, Targets)).Message);

        LsSvmOptions named = new() { FeatureNames = ["age", "km", "price"] };
        Assert.Contains("Row 7, column 'price'", Refusal(() => LsSvm.Regress(new Rows(values, 3), Targets, named)));
        Assert.Contains(
            "column 'age'", Assert.Throws<ArithmeticException>(() => LsSvm.Regress(tiny, Targets, named)).Message);
        Assert.Contains("at least 2 classes", Refusal(() => LsSvm.Classify(Train, new int[60])));
        double[] negative = Enumerable.Repeat(-1.0, 60).ToArray();
        Assert.Contains("weight of row 0", Refusal(() => LsSvm.Regress(Train, Targets, new() { Weights = negative })));
        Assert.Contains("weight 0", Refusal(() => LsSvm.Regress(Train, Targets, new() { Weights = new double[60] })));
        Assert.Contains("Cost", Refusal(() => LsSvm.Regress(Train, Targets, new() { Cost = 0 })));
        Assert.Contains("folds", Refusal(() => LsSvm.Regress(Train, Targets, new() { Folds = 1 })));
        Assert.Contains(
            "Centers does not apply",
            Refusal(() => LsSvm.Regress(Train, Targets, new() { Method = LsSvmMethod.Exact, Centers = 5 })));
    }

    [Fact]
    public void What_cannot_fit_in_memory_is_refused_with_the_figure_and_the_way_out()
    {
        Rows many = Generate.NormalRows(80_000, 1, 1);
        string exact = Assert.Throws<InsufficientMemoryException>(
            () => LsSvm.Regress(many, many.Values.Span, new() { Method = LsSvmMethod.Exact })).Message;
        Assert.Contains("51 GB", exact);
        Assert.Contains("fixed-size", exact);
        Assert.Contains("fewer centers", Assert.Throws<InsufficientMemoryException>(
            () => LsSvm.Regress(many, many.Values.Span, new() { Centers = 70_000, Learn = Learning.All })).Message);
    }

    [Fact]
    public void A_fit_stops_when_cancelled_and_leaves_its_input_alone()
    {
        using var source = new CancellationTokenSource();
        double[] values = Train.Values.ToArray(), targets = [.. Targets];
        var options = new LsSvmOptions { Scaling = Scaling.None };
        LsSvm.Regress(new Rows(values, 3), targets, options);
        Assert.Equal(Train.Values.ToArray(), values);
        Assert.Equal(Targets, targets);
        Assert.ThrowsAny<OperationCanceledException>(
            () => LsSvm.Regress(Train, Targets, options with { Progress = new Canceller(source) }, source.Token));
    }

    [Fact]
    public void Many_fits_at_once_on_small_stacks_give_the_serial_model()
    {
        var options = new LsSvmOptions { Centers = 20, Kernel = Kernel.Gaussian(2), Selector = Selectors.Greedy() };
        byte[][] files = new byte[200][];
        Thread[] threads = [.. Enumerable.Range(0, 200)
            .Select(i => new Thread(() => files[i] = Check.Saved(LsSvm.Regress(Train, Targets, options)), 256 * 1024))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        byte[] serial = Check.Saved(LsSvm.Regress(Train, Targets, options));
        Assert.All(files, file => Assert.True(serial.SequenceEqual(file)));
    }

    private static string Refusal(Func<Model> fit) => Assert.ThrowsAny<ArgumentException>(fit).Message;

    private sealed class Canceller(CancellationTokenSource source) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            if (value.Stage.StartsWith("tuning", StringComparison.Ordinal) && value.Fraction > 0)
                source.Cancel();
        }
    }
}
