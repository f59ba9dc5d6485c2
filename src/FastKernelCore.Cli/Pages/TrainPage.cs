using static FastKernelCore.Cli.Page;

namespace FastKernelCore.Cli;

/// <summary>
/// The page of <c>fkc train --report</c>: how good the model is, where it errs, what it uses, and how tuning went.
/// </summary>
internal static class TrainPage
{
    private const int MostClasses = 40, MostPoints = 2000, MostTargets = 8;
    private const double SmallestError = 1e-12;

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
        string source = testPath is null
            ? $"On {Count(rows.Rows.Count)} training rows, so better than on new ones; --report-on FILE takes test rows."
            : $"On the {Count(rows.Rows.Count)} rows of {Path.GetFileName(testPath)}.";
        if (model is Classifier classifier)
            AddConfusion(page.Heading("Confusion matrix").Paragraph(source), classifier, rows, classes);
        else
            AddResiduals(page.Heading("Residuals").Paragraph(source), (Regressor)model, rows);
        CalibrationSection.Add(page, model, rows);
        FeatureSection.Add(page.Heading("Importance"), model, rows);
        if (report.Committee is { } members)
            AddCommittee(page, model, members);
        else
            AddTuning(page.Heading("Tuning"), model);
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

    private static void AddCommittee(Page page, Model model, IReadOnlyList<CommitteeMember> members)
    {
        page.Heading("Committee").Paragraph(
            "Each way of learning was tried on held-out rows, and weighed by what it adds. A guess has a loss of 1.");
        page.Table(["member", "weight", "held-out loss"], members.Select(member =>
            (Cell[])[member.Name, new(Percent(member.Weight), Shade: member.Weight), Number(member.Loss)]));
        IReadOnlyList<TuningStep> sizes = model.Report.Tuning;
        if (sizes.Count == 0)
            return;
        page.Heading("Sizes tried").Paragraph(
            "The model is a small copy of the committee. It grows until it follows closely, or can grow no more.");
        page.Table(["centers", "expected loss"], sizes.Select(size =>
            (Cell[])[new(Count(size.Centers), Strong: size == sizes[^1]), Number(size.Error)]));
    }

    private static void AddTuning(Page page, Model model)
    {
        TuningStep[] steps = [.. model.Report.Tuning.Where(step => double.IsFinite(step.Error))
            .Select(step => step with { Error = Math.Max(step.Error, SmallestError) })];
        if (steps.Length == 0)
        {
            page.Paragraph("Nothing was tuned: every setting was given.");
            return;
        }
        page.Paragraph($"{Count(steps.Length)} settings were tried. The validation error is "
            + (model is Classifier ? "a smoothed measure of the wrong decisions." : "the squared error over the variance."));
        if (model.Report.Learned == Learning.All)
        {
            page.Figures([new("The error of each candidate, in the order of the search", Charts.Lines(
                new("candidate"), new("validation error", Log: true),
                steps.Index().GroupBy(step => step.Item.Centers).OrderBy(size => size.Key)
                    .Select(size => size.Select(step => (step.Index + 1.0, step.Item.Error))), joined: false))]);
            page.Legend(steps.Select(step => step.Centers).Distinct().Order().Select(size => $"{Count(size)} centers"));
            return;
        }
        IGrouping<int, TuningStep>[] sizes = [.. steps.GroupBy(step => step.Centers).OrderBy(size => size.Key)];
        List<Figure> figures = [];
        if (steps.DistinctBy(step => step.Sigma).Count() > 1)
        {
            // Of the sizes that tried the chosen sigma, the one that was searched most widely.
            IGrouping<int, TuningStep> searched = sizes.MaxBy(size =>
                (size.Any(step => step.Sigma == model.Kernel.Sigma), size.DistinctBy(step => step.Sigma).Count()))!;
            figures.Add(new($"Sigma and cost at {Count(searched.Key)} centers; the ring is the model's", Charts.Surface(
                "sigma", "cost", "validation error", [.. searched.Select(step => (step.Sigma!.Value, step.Cost, step.Error))],
                (model.Kernel.Sigma!.Value, model.Report.Cost!.Value))));
        }
        figures.Add(new("The least error at each cost", Charts.Lines(new("cost", Log: true), new("validation error", Log: true),
            sizes.Select(size => size.GroupBy(step => Math.Round(4 * Math.Log10(step.Cost))).OrderBy(band => band.Key)
                .Select(band => band.MinBy(step => step.Error)!).Select(step => (step.Cost, step.Error))))));
        page.Figures(figures).Legend(sizes.Select(size => $"{Count(size.Key)} centers"));
    }

    private static void AddConfusion(Page page, Classifier model, RowBatch rows, IReadOnlyList<string> classes)
    {
        var metrics = ClassificationMetrics.Of(model, rows.Rows, rows.Labels.Span);
        page.Paragraph($"Accuracy {Percent(metrics.Accuracy)}{(metrics.Auc() is double auc ? $", AUC {Number(auc)}" : "")}.");
        Dictionary<int, int> sizes = new(rows.Labels.ToArray().CountBy(label => label));
        int[] shown = [.. metrics.Labels.OrderByDescending(label => sizes.GetValueOrDefault(label)).Take(MostClasses).Order()];
        if (shown.Length < metrics.Labels.Count)
            page.Paragraph($"These are the {MostClasses} largest of {Count(metrics.Labels.Count)} classes.");
        page.Table(["actual \\ predicted", .. shown.Select(label => classes[label])], shown.Select(actual => shown
            .Select(predicted => metrics.Confusion(actual, predicted) is > 0 and long count
                ? new Cell(Count(count), actual == predicted, (double)count / sizes[actual])
                : "·")
            .Prepend(classes[actual])));
    }

    private static void AddResiduals(Page page, Regressor model, RowBatch rows)
    {
        Rows predicted = new(model.Predict(rows.Rows), model.Targets), actual = new(rows.Targets, model.Targets);
        var metrics = new RegressionMetrics(model.Targets);
        metrics.Add(actual.Values.Span, predicted.Values.Span);
        IReadOnlyList<string> names = ModelFacts.TargetNames(model);
        page.Table(["target", "MSE", "MAE", "largest error", "R²"], names.Select((name, j) =>
        {
            RegressionMetrics own = metrics.ForTarget(j);
            return (Cell[])[name, Number(own.MeanSquaredError), Number(own.MeanAbsoluteError), Number(own.MaxError),
                Number(own.RSquared)];
        }));
        int[] shown = EvenRows.Of(actual.Count, MostPoints);
        page.Figures(names.Take(MostTargets).Select((name, j) => new Figure($"Residuals of {name}", Charts.Points(
            new("predicted"), new("actual - predicted"), shown.Select(i => (predicted[i][j], actual[i][j] - predicted[i][j]))))));
    }
}
