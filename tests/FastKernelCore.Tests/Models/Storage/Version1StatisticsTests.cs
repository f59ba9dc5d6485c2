namespace FastKernelCore.Tests;

/// <summary>
/// Statistics that format version 1 saved, never to be made anew. They hold the first 30 of these rows, unscaled, at σ
/// = 1.5 and cost 20, with rows 0 to 5 as centers.
/// </summary>
public class Version1StatisticsTests
{
    private const int Saved = 30, Count = 48;

    private static readonly Rows Table =
        new(Enumerable.Range(0, 2 * Count).Select(i => i * i % 37 / 9.0 - i % 5).ToArray(), 2);
    private static readonly int[] Labels = [.. Enumerable.Range(0, Count).Select(i => i % 3)];
    private static readonly double[] Targets =
        [.. Enumerable.Range(0, Count).Select(i => 100 + Table[i][0] * Table[i][1])];
    private static readonly Rows Rest = Table.Slice(Saved, Count - Saved);

    [Fact]
    public void A_kept_regression_goes_on_to_the_textbook_solution()
    {
        var model = (Regressor)Continued("regressor", new RowBatch(Rest) { Targets = Targets.AsMemory(Saved) });
        Check.Close(Plain(Targets, null), model.Predict(Table), 1e-9);
        Assert.Equal((false, 1), (model.Schema!.HasHeader, model.Schema.IndexBase));
        Assert.Equal(["id"], model.Schema.Ignored);
    }

    [Theory]
    [InlineData("ovr", Coding.OneVersusRest)]
    [InlineData("ovo", Coding.OneVersusOne)]
    public void A_kept_classifier_goes_on_to_the_textbook_solution(string name, Coding coding)
    {
        var model = (Classifier)Continued(name, new RowBatch(Rest) { Labels = Labels.AsMemory(Saved) });
        Assert.Equal(coding, model.Coding);

        // The last output sets class 2 against class 1, or against both others.
        double[] weights = [.. Labels.Select(label => label == 0 && coding == Coding.OneVersusOne ? 0.0 : 1)];
        ScoringPipeline expansion = model.Pipeline;
        Matrix outputs = model.Kernel.Pack(expansion.Centers).Expand(expansion.Coefficients, Table, Workers.Single);
        Check.Close(
            Plain([.. Labels.Select(label => label == 2 ? 1.0 : -1)], weights),
            [.. Enumerable.Range(0, Count).Select(row => outputs[row, 2] + expansion.Intercepts[2])], 1e-9);
    }

    private static Model Continued(string name, RowBatch rest)
    {
        var statistics = LsSvmStatistics.Load(Version1Tests.Kept(Path.Combine("Statistics", name + ".fkc")));
        Assert.Equal(Saved, statistics.Rows);
        statistics.Add(rest);
        return statistics.Solve();
    }

    private static double[] Plain(double[] targets, double[]? weights) =>
        PlainLsSvm.FixedSize(Kernel.Gaussian(1.5), Table.Slice(0, 6), Table, targets, weights, 20, Table);
}
