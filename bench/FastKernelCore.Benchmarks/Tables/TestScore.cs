namespace FastKernelCore.Benchmarks;

/// <summary>How a model of ours did on a table's test rows.</summary>
/// <param name="Loss">
/// 1 − AUC for two classes, log loss for more, and RMSE over the targets' deviation for numbers.
/// </param>
/// <param name="Error">The error rate, or that RMSE.</param>
/// <param name="Stated">What the fit's report led one to expect: of the loss, or for many classes of the error.</param>
internal sealed record TestScore(double Loss, double Error, double Stated)
{
    /// <summary>The lower quantile of a 90% interval.</summary>
    public const double LowLevel = 0.05;

    /// <summary>
    /// The shares of the rows in their 90% interval: all, and the lowest and highest fifth of the predictions.
    /// </summary>
    public (double All, double Lowest, double Highest)? Held { get; init; }

    /// <summary>The pinball loss of that interval's ends.</summary>
    public double? Pinball { get; init; }

    public static TestScore Of(Model model, Dataset test) =>
        model is Classifier classifier ? OfClasses(classifier, test) : OfNumbers((Regressor)model, test);

    public static double PinballLoss(double[] targets, double[] lows, double[] highs)
    {
        static double Of(double error, double level) => Math.Max(level * error, (level - 1) * error);
        return targets.Select((y, row) => Of(y - lows[row], LowLevel) + Of(y - highs[row], 1 - LowLevel)).Average() / 2;
    }

    private static TestScore OfClasses(Classifier model, Dataset test)
    {
        int classes = model.Labels.Count;
        int[] labels = test.Labels.ToArray();
        double[][] probabilities = [.. model.Probabilities(test).Chunk(classes)];
        var metrics = new ClassificationMetrics();
        double[] ofSecondClass = classes == 2 ? Array.ConvertAll(probabilities, row => row[1]) : [];
        metrics.Add(labels, model.BestPlaces(test), ofSecondClass);
        ValidationSummary? stated = model.Report.Validation;
        if (classes == 2)
            return new(1 - metrics.Auc()!.Value, 1 - metrics.Accuracy, 1 - stated?.Auc ?? double.NaN);
        IEnumerable<double> ofTrueClass = labels.Zip(probabilities, (label, row) => row.ElementAtOrDefault(label));
        double logLoss = ofTrueClass.Average(probability => -Math.Log(Math.Max(probability, 1e-15)));
        return new(logLoss, 1 - metrics.Accuracy, 1 - stated?.Accuracy ?? double.NaN);
    }

    private static TestScore OfNumbers(Regressor model, Dataset test)
    {
        double[] targets = test.Targets.ToArray(), predictions = model.Predict(test);
        var metrics = new RegressionMetrics();
        metrics.Add(targets, predictions);
        double error = Math.Sqrt(1 - metrics.RSquared ?? 1);

        double[] lows = model.Bounds(test, [2 * LowLevel - 1]), highs = model.Bounds(test, [1 - 2 * LowLevel]);
        int[] rows = [.. Enumerable.Range(0, targets.Length).OrderBy(row => predictions[row])];
        double HeldOf(int[] some) =>
            some.Average(row => targets[row] >= lows[row] && targets[row] <= highs[row] ? 1 : 0);
        int fifth = Math.Max(rows.Length / 5, 1);
        return new(error, error, Math.Sqrt(1 - model.Report.Validation?.RSquared ?? double.NaN))
        {
            Held = (HeldOf(rows), HeldOf(rows[..fifth]), HeldOf(rows[^fifth..])),
            Pinball = PinballLoss(targets, lows, highs),
        };
    }
}
