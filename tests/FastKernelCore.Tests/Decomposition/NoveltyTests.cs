namespace FastKernelCore.Tests;

public class NoveltyTests
{
    [Fact]
    public void A_model_that_keeps_every_axis_warns_and_its_file_does_not_change()
    {
        Rows rows = Generate.NormalRows(500, 4, seed: 1);
        Projection all = Pca.Exact(rows);
        byte[] saved = Check.Saved(all);
        Assert.Equal(WarningKind.ResidualAlwaysZero, Assert.Single(all.Report.Warnings).Kind);
        Assert.Equal(all.Report.Warnings, Projection.Load(new MemoryStream(saved)).Report.Warnings);
        Assert.DoesNotContain("warnings", System.Text.Encoding.ASCII.GetString(saved));
        Assert.Empty(Pca.Exact(rows, new() { Components = 3 }).Report.Warnings);
        Assert.InRange(all.Novelty([100.0, 0, 0, 0]), 9900, 10100);
    }

    [Fact]
    public void Novelty_is_the_squared_distance_to_the_mean_and_allocates_nothing()
    {
        Rows rows = Generate.NormalRows(40, 3, seed: 1), others = Generate.NormalRows(9, 3, seed: 2, scale: 2);
        var kernel = Kernel.Gaussian(1.5);
        double MeanValue(double[] x) => Enumerable.Range(0, rows.Count).Average(i => kernel.Evaluate(x, rows[i]));
        double own = Enumerable.Range(0, rows.Count).Average(i => MeanValue(rows[i].ToArray()));
        Projection model = KernelPca.Exact(rows, new() { Kernel = kernel, Components = 3 });
        double[] scores = new double[others.Count];
        Check.AllocatesNothing(() => model.Novelty(others, scores));
        double Distance(int i) => 1 - 2 * MeanValue(others[i].ToArray()) + own;
        Check.Close([.. Enumerable.Range(0, others.Count).Select(Distance)], scores, 1e-12);

        Projection uncentred = KernelPca.Exact(rows, new() { Kernel = kernel, SubtractMean = false });
        Assert.False(uncentred.HasNovelty);
        Assert.Throws<InvalidOperationException>(() => uncentred.Novelty(others));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_tight_cluster_among_the_training_rows_is_novel(int seed)
    {
        double[] values = [.. Generate.Normal(2000, seed), .. Generate.Normal(40, seed + 10, scale: 0.1, offset: 8)];
        Projection model = KernelPca.Greedy(new Rows(values, 4));
        double[] usual = model.Novelty(Generate.NormalRows(300, 4, seed + 20));
        double[] clustered = model.Novelty(Generate.NormalRows(50, 4, seed + 30, scale: 0.1, offset: 8));
        Assert.InRange(clustered.Average(score => usual.Average(other => score > other ? 1 : 0)), 0.99, 1);
    }

    [Fact]
    public void A_wild_value_that_rules_sigma_is_named_with_advice_that_works()
    {
        double[] values = Generate.Normal(1000, seed: 1);
        var rows = new Rows(values, 2);
        Assert.Empty(KernelPca.Greedy(rows).Report.Warnings);
        values[2 * 123 + 1] = 9999;
        Projection named = KernelPca.Greedy(rows, new() { FeatureNames = ["a", "b"] });
        ModelWarning warning = Assert.Single(named.Report.Warnings);
        Assert.Equal((WarningKind.WildFeature, 123, 1), (warning.Kind, warning.Row, warning.Feature));
        Assert.Matches("Row 124 has 9999 in column 'b'.*SigmaRule = MedianDistance", warning.Message);
        Assert.Equal(123, Assert.Single(KernelPca.Greedy(new Halves(rows)).Report.Warnings).Row);
        Projection standardised = KernelPca.Greedy(rows, new() { Scaling = Scaling.Standard });
        Assert.Contains("9999", Assert.Single(standardised.Report.Warnings).Message);

        Projection advised = KernelPca.Greedy(rows, new() { SigmaRule = SigmaRule.MedianDistance });
        Assert.Equal((10, 0), (advised.Components, advised.Report.Warnings.Count));
        Assert.Empty(KernelPca.Greedy(rows, new() { Kernel = Kernel.Gaussian(1) }).Report.Warnings);
    }

    private sealed class Halves(Rows rows) : IRowSource
    {
        public IEnumerable<RowBatch> ReadBatches() => [new(rows.Slice(0, 100)), new(rows.Slice(100, rows.Count - 100))];
    }
}
