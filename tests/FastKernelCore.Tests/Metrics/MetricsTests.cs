namespace FastKernelCore.Tests;

public class MetricsTests
{
    [Fact]
    public void Confusion_counts_each_pair_over_batches()
    {
        var metrics = new ClassificationMetrics();
        metrics.Add([7, -1, 7], [7, 7, 3]);
        metrics.Add([7, -1], [7, -1]);
        Assert.Equal([-1, 3, 7], metrics.Labels);
        Assert.Equal((5, 0.6), (metrics.Rows, metrics.Accuracy));
        IEnumerable<long> cells =
            from actual in metrics.Labels
            from predicted in metrics.Labels
            select metrics.Confusion(actual, predicted);
        Assert.Equal([1, 0, 1, 0, 0, 0, 0, 1, 2], cells);
        Assert.Null(metrics.Auc());
    }

    [Fact]
    public void Auc_is_the_share_of_ordered_pairs_with_ties_as_halves()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            double[] scores = [.. Generate.Normal(60, seed).Select(value => Math.Round(2 * value))];
            double[] noise = Generate.Normal(60, seed + 100);
            int[] labels = [.. scores.Select((score, i) => score + 2 * noise[i] > 0 ? 5 : -2)];
            var metrics = new ClassificationMetrics();
            metrics.Add(labels.AsSpan(..25), labels.AsSpan(..25), scores.AsSpan(..25));
            _ = metrics.Auc();
            metrics.Add(labels.AsSpan(25..), labels.AsSpan(25..), scores.AsSpan(25..));
            IEnumerable<double> pairs =
                from upper in scores.Where((_, i) => labels[i] == 5)
                from lower in scores.Where((_, i) => labels[i] == -2)
                select (Math.Sign(upper - lower) + 1) / 2.0;
            Assert.Equal(pairs.Average(), metrics.Auc()!.Value, 1e-15);
        }
    }

    [Fact]
    public void Auc_needs_both_classes_and_every_score()
    {
        var metrics = new ClassificationMetrics();
        metrics.Add([0, 0], [0, 1], [-1, 1]);
        Assert.Null(metrics.Auc());
        metrics.Add([1], [1], [2]);
        Assert.Equal(1, metrics.Auc());
        metrics.Add([1], [1]);
        Assert.Null(metrics.Auc());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e9)]
    public void Regression_errors_match_sums_by_hand_wherever_the_targets_lie(double offset)
    {
        // Errors 1, 0, −2 on a target with scatter 8, and 0, 3, 0 on one with scatter 18.
        double[] actual = [.. new double[] { 1, 0, 3, 3, 5, 6 }.Select(value => value + offset)];
        double[] predicted = [.. new double[] { 2, 0, 3, 6, 3, 6 }.Select(value => value + offset)];
        var metrics = new RegressionMetrics(targets: 2);
        metrics.Add(actual.AsSpan(..2), predicted.AsSpan(..2));
        metrics.Add(actual.AsSpan(2..), predicted.AsSpan(2..));
        Assert.Equal(3, metrics.Rows);
        Assert.Equal((14.0 / 6, 1, 3), (metrics.MeanSquaredError, metrics.MeanAbsoluteError, metrics.MaxError));
        Assert.Equal((3.0 / 8 + 0.5) / 2, metrics.RSquared!.Value, 1e-12);
        Assert.Equal((5.0 / 3, 2), (metrics.ForTarget(0).MeanSquaredError, metrics.ForTarget(0).MaxError));
        Assert.Equal(0.5, metrics.ForTarget(1).RSquared!.Value, 1e-12);
    }

    [Fact]
    public void One_call_scores_a_model()
    {
        Rows rows = Generate.Points(-2, -1, 1, 2);
        var options = new LsSvmOptions { Method = LsSvmMethod.Exact, Kernel = Kernel.Linear, Cost = 1e6 };
        Classifier signs = LsSvm.Classify(rows, ["low", "low", "up", "up"], options);
        var metrics = ClassificationMetrics.Of(signs, rows, ["low", "up", "low", "up"]);
        Assert.Equal((0.5, 0.75), (metrics.Accuracy, metrics.Auc()));
        Assert.Equal([0, 1, 2], ClassificationMetrics.Of(signs, rows, ["low", "new", "new", "up"]).Labels);
        Regressor line = LsSvm.Regress(rows, [-2, -1, 1, 2], options);
        Assert.Equal(9 / 4.0, RegressionMetrics.Of(line, rows, [-2, -1, 1, 5]).MeanSquaredError, 1e-5);
    }

    [Fact]
    public void No_rows_a_constant_target_and_bad_values_never_give_NaN()
    {
        Assert.Throws<InvalidOperationException>(() => new ClassificationMetrics().Accuracy);
        Assert.Throws<ArgumentException>(() => new ClassificationMetrics().Add([1], [1], [double.NaN]));
        var metrics = new RegressionMetrics();
        Assert.Throws<ArgumentException>(() => metrics.Add([1, 2], [1, double.NaN]));
        Assert.Throws<InvalidOperationException>(() => metrics.MeanSquaredError);
        metrics.Add([0.1, 0.1, 0.1], [1, 2, 3]);
        Assert.Null(metrics.RSquared);
    }
}
