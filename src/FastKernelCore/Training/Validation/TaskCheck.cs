namespace FastKernelCore;

/// <summary>Where whole numbers were guessed to be classes, tries whether a regression predicts them better.</summary>
internal static class TaskCheck
{
    /// <summary>With fewer classes, or a better accuracy, the guess is not in doubt.</summary>
    private const int MinClasses = 4;

    private const double MaxAccuracy = 0.8;

    /// <summary>
    /// A regression is clearly better if it leaves at most this share of the squared error of the predicted labels.
    /// </summary>
    private const double ClearShare = 0.9;

    private const double MinRSquared = 0.1;

    public static Model FitGuessed(Dataset data, LsSvmOptions options, CancellationToken cancellation)
    {
        Model model = DefaultFit.Fit(data, options, cancellation);
        double?[] numbers = [.. (data.ClassNames ?? []).Select(name => Notation.Finite(name))];
        bool inDoubt = numbers.Length >= MinClasses && !numbers.Contains(null)
            && model.Report.Validation?.Accuracy < MaxAccuracy;
        if (!inDoubt || model is not Classifier classifier)
            return model;

        double[] values = Array.ConvertAll(data.Labels.ToArray(), label => numbers[label]!.Value);
        var quick = new LsSvmOptions
        {
            Effort = Effort.Quick,
            Ordered = options.Ordered,
            Seed = options.Seed,
            Threads = options.Threads,
        };
        Dataset asNumbers = data with { Labels = default, ClassNames = null, Targets = values };
        ValidationSummary? regression = DefaultFit.Fit(asNumbers, quick, cancellation).Report.Validation;

        // The classifier has seen these rows and the regression is judged on held-out ones, so any error is on the safe
        // side.
        double[] misses = [.. classifier.BestPlaces(data)
            .Select((place, row) => numbers[classifier.Labels[place]]!.Value - values[row])];
        double squares = Vectors.Dot<double>(misses, misses) / misses.Length;
        if (regression is not { RSquared: > MinRSquared, Rmse: double error } || error * error > ClearShare * squares)
            return model;
        var warning = new ModelWarning(
            WarningKind.RegressionDoesBetter,
            "The target's whole numbers were taken for classes, and the predicted ones are off by "
            + $"{Guard.Text(Math.Sqrt(squares))} (RMSE). A regression (DataOptions.Task = Regress) would reach RMSE "
            + $"{Guard.Text(error)} and R² {Guard.Text(regression.RSquared!.Value)}.");
        IEnumerable<ModelWarning> others =
            model.Report.Warnings.Where(other => other.Kind != WarningKind.ClassNeverPredicted);
        return model.Copy<Model>(report: model.Report with { Warnings = [.. others, warning] });
    }
}
