using static FastKernelCore.Cli.Page;

namespace FastKernelCore.Cli;

/// <summary>
/// The page of <c>fkc train --report</c>: how good the model is, where it errs, what it uses, and how tuning went.
/// </summary>
internal static class TrainPage
{
    private const int MaxClasses = 40, MaxPoints = 2000, MaxTargets = 8;

    /// <summary>
    /// Scores <paramref name="rows"/>, which are from <paramref name="testPath"/>, or training rows if that is null.
    /// </summary>
    public static string Render(
        string dataPath, IEnumerable<string> dataWarnings, Model model, RowBatch rows, IReadOnlyList<string> classes,
        string? testPath)
    {
        FitReport report = model.Report;
        Page page = new Page($"A {ModelFacts.Kind(model)} for {Path.GetFileName(dataPath)}").Answer(Summary(model));
        if (report.Validation is { } validation)
            page.Answer($"Expect {ModelFacts.InWords(validation)}.");
        foreach (string warning in dataWarnings.Union(report.Warnings.Select(own => own.Message)))
            page.Warning(warning);
        foreach (string note in report.Notes)
            page.Paragraph(FlagNames.Translate(note));
        string count = Count(rows.Rows.Count);
        string source = testPath is null
            ? $"On {count} training rows, so better than on new ones; --report-on FILE takes test rows."
            : $"On the {count} rows of {Path.GetFileName(testPath)}.";
        if (model is Classifier classifier)
            AddConfusion(page.Heading("Confusion matrix").Paragraph(source), classifier, rows, classes);
        else
            AddResiduals(page.Heading("Residuals").Paragraph(source), (Regressor)model, rows);
        CalibrationSection.Add(page, model, rows);
        FeatureSection.Add(page.Heading("Importance"), model, rows);
        TuningSection.Add(page, model);
        return page.ToString();
    }

    private static string Summary(Model model)
    {
        FitReport report = model.Report;
        if (report.Committee is not null && model.Pipeline.Map is ColumnMap map)
        {
            int used = map.Columns.Concat(model.Pipeline.Added).DistinctBy(column => column.Input).Count();
            return $"{Count(model.Centers)} centers in {map.Dimensions} dimensions. Fitted on {Count(report.Rows)} "
                + $"rows; it uses {Count(used)} of {Count(model.Inputs)} columns.";
        }
        return $"{Count(model.Centers)} centers, {model.Kernel.Kind} kernel"
            + (model.Kernel.Sigma is double sigma ? $", sigma {Number(sigma)}" : "")
            + $", cost {Number(report.Cost)}. Fitted on {Count(report.Rows)} rows of {Count(model.Features)} features.";
    }

    private static void AddConfusion(Page page, Classifier model, RowBatch rows, IReadOnlyList<string> classes)
    {
        var metrics = ClassificationMetrics.Of(model, rows.Rows, rows.Labels.Span);
        string auc = metrics.Auc() is double area ? $", AUC {Number(area)}" : "";
        page.Paragraph($"Accuracy {Percent(metrics.Accuracy)}{auc}.");
        Dictionary<int, int> sizes = new(rows.Labels.ToArray().CountBy(label => label));
        IEnumerable<int> bySize = metrics.Labels.OrderByDescending(label => sizes.GetValueOrDefault(label));
        int[] shown = [.. bySize.Take(MaxClasses).Order()];
        if (shown.Length < metrics.Labels.Count)
            page.Paragraph($"These are the {MaxClasses} largest of {Count(metrics.Labels.Count)} classes.");
        Cell CellOf(int actual, int predicted)
        {
            long count = metrics.Confusion(actual, predicted);
            if (count == 0)
                return "·";
            return new Cell(Count(count), Strong: actual == predicted, Shade: (double)count / sizes[actual]);
        }

        Cell[] RowOf(int actual) => [classes[actual], .. shown.Select(predicted => CellOf(actual, predicted))];
        page.Table(["actual \\ predicted", .. shown.Select(label => classes[label])], shown.Select(RowOf));
    }

    private static void AddResiduals(Page page, Regressor model, RowBatch rows)
    {
        var predicted = new Rows(model.Predict(rows.Rows), model.Targets);
        var actual = new Rows(rows.Targets, model.Targets);
        var metrics = new RegressionMetrics(model.Targets);
        metrics.Add(actual.Values.Span, predicted.Values.Span);
        IReadOnlyList<string> names = ModelFacts.TargetNames(model);
        Cell[] RowOf(string name, int target)
        {
            RegressionMetrics own = metrics.ForTarget(target);
            double?[] errors = [own.MeanSquaredError, own.MeanAbsoluteError, own.MaxError, own.RSquared];
            return [name, .. errors.Select(Number)];
        }

        int[] shown = EvenRows.Of(actual.Count, MaxPoints);
        Figure FigureOf(string name, int target)
        {
            var points = shown.Select(row => (predicted[row][target], actual[row][target] - predicted[row][target]));
            return new($"Residuals of {name}", Charts.Points(new("predicted"), new("actual - predicted"), points));
        }

        page.Table(["target", "MSE", "MAE", "largest error", "R²"], names.Select(RowOf));
        page.Figures(names.Take(MaxTargets).Select(FigureOf));
    }
}
