namespace FastKernelCore.Tests;

public class AssessmentTests
{
    private static readonly LsSvmOptions Quick = new() { Centers = 16, Settings = FitSettings.For(Effort.Quick) };

    [Theory]
    [InlineData(2, Coding.OneVersusOne, Learning.All)]
    [InlineData(4, Coding.OneVersusOne, Learning.All)]
    [InlineData(4, Coding.OneVersusRest, Learning.Metric)]
    [InlineData(3, Coding.OneVersusOne, Learning.None)]
    public void Probabilities_are_near_those_of_Bayes_rule_and_the_estimate_near_the_truth(
        int classes, Coding coding, Learning learn)
    {
        const double Shift = 1.2;
        RowBatch train = HardTables.Shifted(6000, 2, 1, i => i % classes, Shift);
        RowBatch test = HardTables.Shifted(4000, 2, 2, i => i % classes, Shift);
        Classifier model = LsSvm.Classify(train.Rows, train.Labels.Span, Quick with { Coding = coding, Learn = learn });
        double[] bayes = [.. Enumerable.Range(0, 4000).SelectMany(i =>
        {
            double[] densities = [.. Enumerable.Range(0, classes)
                .Select(c => Math.Exp(-test.Rows[i].ToArray().Sum(x => Math.Pow(x - c * Shift, 2)) / 2))];
            return densities.Select(density => density / densities.Sum());
        })];
        double[] probabilities = model.Probabilities(test.Rows);
        Assert.InRange(probabilities.Zip(bayes).Average(p => Math.Abs(p.First - p.Second)), 0, 0.035);
        Assert.All(probabilities.Chunk(classes), row => Assert.Equal(1, row.Sum(), 1e-12));

        var metrics = ClassificationMetrics.Of(model, test.Rows, test.Labels.Span);
        double logLoss = -Enumerable.Range(0, 4000).Average(i => Math.Log(probabilities[i * classes + i % classes]));
        Assert.Equal(logLoss, metrics.LogLoss!.Value, 1e-12);
        Assert.Equal(metrics.Accuracy, model.Report.Validation!.Accuracy!.Value, 0.045);
        Assert.Equal(1.0 / classes, model.Report.Validation.GuessAccuracy!.Value, 0.01);
        Assert.Empty(model.Report.Warnings);

        var loaded = Classifier.Load(new MemoryStream(Check.Saved(model)));
        Assert.Equal(model.Report.Validation, loaded.Report.Validation);
        double[] again = new double[probabilities.Length];
        float[] single = Generate.Single(test.Rows[0]);
        Check.AllocatesNothing(() => loaded.Probabilities(single, again));
        Check.AllocatesNothing(() => loaded.Probabilities(test.Rows, again));
        Assert.Equal(probabilities, again);
    }

    [Fact]
    public void Class_weights_move_the_labels_but_not_the_probabilities()
    {
        RowBatch train = HardTables.Shifted(2500, 2, 1, i => i % 10 / 9, 0.5);
        Classifier plain = LsSvm.Classify(train.Rows, train.Labels.Span, Quick);
        Classifier balanced = LsSvm.Classify(train.Rows, train.Labels.Span, Quick with { BalanceClasses = true });
        ModelWarning warning = Assert.Single(plain.Report.Warnings, one => one.Kind == WarningKind.ClassNeverPredicted);
        Assert.Contains("'1'", warning.Message);
        Assert.InRange(balanced.Predict(train.Rows).Average(), 0.25, 0.55);
        Assert.Equal(0.1, balanced.Probabilities(train.Rows).Chunk(2).Average(row => row[1]), 0.02);
    }

    [Theory]
    [InlineData(Learning.All)]
    [InlineData(Learning.None)]
    public void An_interval_holds_its_share_of_new_rows(Learning learn)
    {
        RowBatch train = HardTables.Numbers(4000, 2, 1, x => x[0], 0.5);
        RowBatch test = HardTables.Numbers(4000, 2, 2, x => x[0], 0.5);
        Regressor fitted = LsSvm.Regress(train.Rows, train.Targets.Span, Quick with { Learn = learn });
        var model = Regressor.Load(new MemoryStream(Check.Saved(fitted)));
        Assert.Equal(1.645 * 0.5, model.IntervalHalfWidth(0.9), 0.05);
        bool IsInside(int row)
        {
            (double lower, double upper) = model.Interval(test.Rows[row], 0.9);
            return test.Targets.Span[row] >= lower && test.Targets.Span[row] <= upper;
        }

        Assert.InRange(Enumerable.Range(0, 4000).Count(IsInside) / 4000.0, 0.87, 0.93);
        Assert.Equal(0.5, model.Report.Validation!.Rmse!.Value, 0.03);
        Check.AllocatesNothing(() => model.Interval(test.Rows[0], 0.9));
        var error = Assert.Throws<ArgumentOutOfRangeException>(() => model.IntervalHalfWidth(0.99999));
        Assert.Contains("held-out rows support", error.Message);
    }

    [Fact]
    public void A_model_without_calibration_refuses_and_says_what_to_do()
    {
        var old = Classifier.Load(Version1Tests.Kept("binary.fkc"));
        var error = Assert.Throws<InvalidOperationException>(() => old.Probabilities(Generate.NormalRows(1, 3, 1)));
        Assert.Contains("Fit it again", error.Message);
        Assert.Throws<InvalidOperationException>(
            () => Regressor.Load(Version1Tests.Kept("regressor.fkc")).IntervalHalfWidth(0.9));
    }

    [Theory]
    [InlineData(Learning.All)]
    [InlineData(Learning.None)]
    public void Noise_is_called_no_better_than_guessing(Learning learn)
    {
        RowBatch numbers = HardTables.Numbers(300, 6, 1, _ => 0, 1);
        RowBatch classes = HardTables.Shifted(300, 6, 1, i => i % 3, 0);
        Model[] models =
        [
            LsSvm.Regress(numbers.Rows, numbers.Targets.Span, Quick with { Learn = learn }),
            LsSvm.Classify(classes.Rows, classes.Labels.Span, Quick with { Learn = learn }),
        ];
        foreach (Model model in models)
            Assert.Contains(model.Report.Warnings, warning => warning.Kind == WarningKind.NoBetterThanGuessing);
    }

    [Fact]
    public void A_column_that_gives_the_target_away_is_named_and_two_that_share_it_are_not()
    {
        RowBatch leak = HardTables.Numbers(300, 4, 1, x => Math.Exp(x[2] / 3), 0.001);
        RowBatch fair = HardTables.Numbers(300, 4, 1, x => x[1] + x[2], 0.001);
        int[] labels = [.. Enumerable.Range(0, 300).Select(i => leak.Rows[i][3] > 0.5 ? 1 : 0)];
        Assert.Equal((WarningKind.TargetLeak, 2), Found(LsSvm.Regress(leak.Rows, leak.Targets.Span, Quick)));
        Assert.Equal((WarningKind.TargetLeak, 3), Found(LsSvm.Classify(leak.Rows, labels, Quick)));
        Assert.Empty(LsSvm.Regress(fair.Rows, fair.Targets.Span, Quick).Report.Warnings);

        static (WarningKind, int?) Found(Model model) =>
            (Assert.Single(model.Report.Warnings).Kind, model.Report.Warnings[0].Feature);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(10.0)]
    public void A_scored_value_far_outside_the_training_range_is_named(double? cost)
    {
        HardTable table = HardTables.Make("wild scored", 1);
        Regressor fitted = LsSvm.Regress(
            table.Train.Rows, table.Train.Targets.Span, Quick with { Kernel = Kernel.Gaussian(3), Cost = cost });
        Model model = Model.Load(new MemoryStream(Check.Saved(fitted)));
        ModelWarning warning = Assert.Single(model.CheckRanges(table.Test.Rows, firstRow: 100));
        Assert.Equal((WarningKind.OutsideTrainingRange, 107, 0), (warning.Kind, warning.Row, warning.Feature));
        Check.AllocatesNothing(() => model.IndexOutsideRange(table.Test.Rows[7]));
    }

    [Fact]
    public void Copies_are_one_unit_but_repeats_with_other_answers_are_not()
    {
        double[] x = [.. Enumerable.Range(0, 20).Select(i => (double)i), 0, 1];
        double[] y = [.. x[..20], 0, -1];
        var units = RowUnits.Of(PlainLsSvm.SetOf(Generate.Points(x), y));
        Assert.Equal((21, 0, 20), (units.Count, units.Keys[20], units.Keys[21]));
    }

    [Fact]
    public void A_winner_by_luck_is_judged_on_the_part_that_did_not_choose_it()
    {
        var board = new Scoreboard();
        board.Add([1, 1, 1, 1, 0.5]);
        board.Add([0.9, 0.9, 0.9, 0.9, 1]);
        Assert.Equal((4 * 1 + 1) / 4.5, board.Optimism(), 1e-12);
    }
}
