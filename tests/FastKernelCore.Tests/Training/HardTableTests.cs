namespace FastKernelCore.Tests;

public class HardTableTests
{
    /// <summary>The least is for R², for the AUC of a rare class, or for accuracy.</summary>
    [Theory]
    [InlineData("few rows", 0.75, true)]
    [InlineData("few rows of classes", 0.85, true)]
    [InlineData("many towns", 0.88, false)]
    [InlineData("word counts", 0.92, true)]
    [InlineData("rows twice", 0.52, true)]
    [InlineData("oversampled", 0.83, true)]
    [InlineData("subjects", 0.45, true)]
    [InlineData("time order", 0.6, true)]
    [InlineData("weak minority", 0.68, false)]
    [InlineData("wild feature", 0.85, false)]
    [InlineData("wild scored", 0.9, false)]
    public void A_fit_is_good_on_average_over_three_seeds(string name, double least, bool alsoUnlearned)
    {
        Assert.InRange(MeanQuality(name, options => options), least, 1);
        if (alsoUnlearned)
            Assert.InRange(MeanQuality(name, options => options with { Learn = Learning.None }), least, 1);
    }

    [Fact]
    public void Rare_categories_do_not_rule_the_distance_of_the_papers_method() =>
        Assert.InRange(MeanQuality("many towns", options => options with { Learn = Learning.None }), 0.8, 1);

    [Theory]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Absolute)]
    public void A_robust_loss_ignores_a_wild_target(Loss loss) =>
        Assert.InRange(MeanQuality("wild target", options => options with { Loss = loss }), 0.85, 1);

    [Theory]
    [InlineData("wild feature", WarningKind.WildFeature, "Row 8 has 99999 in column 'a'")]
    [InlineData("wild target", WarningKind.WildTarget, "LsSvmOptions.Loss = Huber")]
    public void A_wild_value_is_named_with_its_place(string name, WarningKind kind, string words)
    {
        string[] names = ["a", "b", "c", "d", "e"];
        Model model = Fit(HardTables.Make(name, 1), options => options with { Centers = 8, FeatureNames = names });
        ModelWarning warning = Assert.Single(model.Report.Warnings, warning => warning.Kind == kind);
        Assert.Equal((7, 0), (warning.Row, kind == WarningKind.WildTarget ? warning.Target : warning.Feature));
        Assert.Contains(words, warning.Message);
    }

    [Theory]
    [InlineData(Learning.All)]
    [InlineData(Learning.None)]
    public void The_estimate_is_not_fooled_by_duplicates_groups_or_few_rows(Learning learn)
    {
        double Overstatement(HardTable table)
        {
            Model model = Fit(table, options => options with { Learn = learn, Centers = 32 });
            return model.Report.Validation!.RSquared!.Value - Quality(model, table.Test);
        }

        Assert.All(["rows twice", "subjects", "few rows"], name =>
        {
            double mean = Enumerable.Range(1, 3).Average(seed => Overstatement(HardTables.Make(name, seed)));
            Assert.InRange(mean, -0.2, 0.1);
        });
    }

    private static Model Fit(HardTable table, Func<LsSvmOptions, LsSvmOptions> change)
    {
        // The quick effort has the same rules, and keeps these many fits short.
        LsSvmOptions options = change(table.Options) with { Settings = FitSettings.For(Effort.Quick) };
        return table.Train.Labels.IsEmpty
            ? LsSvm.Regress(table.Train.Rows, table.Train.Targets.Span, options)
            : LsSvm.Classify(table.Train.Rows, table.Train.Labels.Span, options);
    }

    private static double MeanQuality(string name, Func<LsSvmOptions, LsSvmOptions> change) =>
        Enumerable.Range(1, 3).Select(seed => HardTables.Make(name, seed))
            .Average(table => Quality(Fit(table, change), table.Test));

    private static double Quality(Model model, RowBatch test)
    {
        if (model is Regressor regressor)
            return RegressionMetrics.Of(regressor, test.Rows, test.Targets.Span).RSquared!.Value;
        var metrics = ClassificationMetrics.Of((Classifier)model, test.Rows, test.Labels.Span);
        return test.Labels.Span.Count(1) < test.Rows.Count / 5 ? metrics.Auc()!.Value : metrics.Accuracy;
    }
}
