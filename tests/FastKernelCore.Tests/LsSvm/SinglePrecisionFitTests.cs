namespace FastKernelCore.Tests;

public class SinglePrecisionFitTests
{
    private static readonly Rows Train = Generate.NormalRows(1500, 3, 1), Test = Generate.NormalRows(3000, 3, 2);

    /// <summary>A wide kernel follows a product of features only with huge coefficients.</summary>
    private static readonly LsSvmOptions Wide = new() { Kernel = Kernel.Gaussian(40), Centers = 60 };

    [Fact]
    public void A_cost_that_rounding_would_ruin_is_lowered_until_rounding_adds_under_one_percent()
    {
        Regressor exact = Fit(Wide);
        Regressor single = Fit(Wide with { Precision = Precision.Single });
        Assert.Throws<ArithmeticException>(() => exact.ToSingle(Train, 0.01));
        Assert.Equal(Precision.Single, single.Precision);
        Assert.True(single.Report.Cost < exact.Report.Cost);
        Assert.Contains("In double, the validated RMSE", string.Join(' ', single.Report.Notes));
        Assert.True(single.HasIntervals);
        Regressor unrounded = Fit(Wide with { Cost = single.Report.Cost, Jitter = single.Safeguards.Jitter });
        Assert.InRange(Error(single) / Error(unrounded), 0.99, 1.01);
    }

    [Theory]
    [InlineData(Learning.None)]
    [InlineData(Learning.All)]
    public void With_nothing_given_it_is_as_good_as_in_double(Learning learn)
    {
        var options = new LsSvmOptions { Learn = learn, Centers = 60 };
        Regressor single = Fit(options with { Precision = Precision.Single });
        Assert.Equal(Precision.Single, single.Precision);
        Assert.InRange(Error(single) / Error(Fit(options)), 0.9, 1.01);
    }

    [Fact]
    public void Tuning_that_ends_at_a_nearly_flat_kernel_loses_under_one_percent_on_average()
    {
        var options = new LsSvmOptions { Learn = Learning.None, Centers = 60 };
        double loss = Enumerable.Range(3, 5).Select(seed => Generate.NormalRows(1500, 3, seed)).Average(rows =>
            Error(LsSvm.Regress(rows, Targets(rows), options with { Precision = Precision.Single }))
            / Error(LsSvm.Regress(rows, Targets(rows), options)));
        Assert.InRange(loss, 0.99, 1.01);
    }

    [Fact]
    public void A_given_cost_is_never_changed() => Assert.Contains(
        "Single precision changes",
        Assert.Throws<ArithmeticException>(() => Fit(Wide with { Cost = 1e9, Precision = Precision.Single })).Message);

    private static Regressor Fit(LsSvmOptions options) => LsSvm.Regress(Train, Targets(Train), options);

    private static double Error(Regressor model) =>
        Math.Sqrt(RegressionMetrics.Of(model, Test, Targets(Test)).MeanSquaredError);

    private static double[] Targets(Rows rows)
    {
        double[] noise = Generate.Normal(rows.Count, seed: rows.Count);
        return [.. noise.Select((error, i) => rows[i][0] * rows[i][1] + rows[i][2] + 0.1 * error)];
    }
}
