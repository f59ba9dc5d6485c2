namespace FastKernelCore;

/// <summary>What held-out outputs say of a default model.</summary>
internal static class DefaultAssessment
{
    /// <param name="examples">The training rows.</param>
    /// <param name="heldOut">Logits.</param>
    /// <param name="shifts">What the class weights add to each.</param>
    /// <param name="options">The fit's.</param>
    public static Assessment OfClasses(Examples examples, HeldOutOutputs heldOut, double[] shifts, LsSvmOptions options)
    {
        Matrix scores = Matrix.Copy(heldOut.Outputs);
        for (int row = 0; row < scores.Rows; row++)
            Vectors.AddScaled<double>(scores.Row(row), 1, shifts);
        TrainingSet set = examples.Set.Subset(heldOut.Rows);
        Assessment assessed = Assessment.Of(new HeldOut(set, scores), examples.Encoding, optimism: 1, options);
        int rarest = set.Classes!.CountBy(label => label).Min(entry => entry.Value);
        return assessed with
        {
            Summary = assessed.Summary with { RareClassRows = rarest },
            Safeguards = new(Calibration: MarginCalibration.OfLogits(Array.ConvertAll(shifts, shift => 0 - shift))),
        };
    }

    /// <param name="examples">The training rows.</param>
    /// <param name="heldOut">Predictions, and then the logs of any spreads.</param>
    /// <param name="floors">For each target, the least that a quantile may be.</param>
    /// <param name="options">The fit's.</param>
    public static Assessment OfNumbers(Examples examples, HeldOutOutputs heldOut, double[] floors, LsSvmOptions options)
    {
        int targets = floors.Length, count = heldOut.Rows.Length;
        TrainingSet set = examples.Set.Subset(heldOut.Rows);
        Matrix centered = Matrix.Copy(heldOut.Outputs.View.Block(0, 0, count, targets));
        for (int row = 0; row < count; row++)
            Vectors.AddScaled<double>(centered.Row(row), -1, examples.Encoding.Origins);
        Assessment assessed = Assessment.Of(new HeldOut(set, centered), examples.Encoding, optimism: 1, options);

        var tables = new QuantileTable[targets];
        for (int t = 0; t < targets; t++)
        {
            double origin = examples.Encoding.Origins[t];
            var errors = new HeldOutErrors(
                heldOut.Outputs.AsRows().Column(t),
                Array.ConvertAll(set.Targets.AsRows().Column(t), answer => answer + origin));
            double[] logs = heldOut.Outputs.Columns > targets
                ? heldOut.Outputs.AsRows().Column(targets + t)
                : new double[count];
            tables[t] = errors.ToTable(Array.ConvertAll(logs, Regressor.SpreadOf), floors[t]);
        }

        ModelWarning[] tails = options.Loss == Loss.Squared && targets == 1
            ? HeavyTails(set.Targets.Values, centered.Values)
            : [];
        return assessed with
        {
            Safeguards = assessed.Safeguards with { Quantiles = tables },
            Warnings = [.. assessed.Warnings, .. tails],
        };
    }

    /// <summary>
    /// Warns where a few errors of both signs make most of the squared loss. Errors of one sign belong to a skewed
    /// target, whose mean a robust loss would miss.
    /// </summary>
    private static ModelWarning[] HeavyTails(double[] answers, double[] predictions)
    {
        const int MinRows = 200;
        const double WorstShare = 0.02, LossShare = 0.6, MinSideShare = 0.2;
        double[] errors =
            [.. answers.Zip(predictions, (answer, prediction) => answer - prediction).OrderByDescending(Math.Abs)];
        double[] worst = errors[..(int)(WorstShare * errors.Length)];
        double share = Vectors.Dot<double>(worst, worst) / Vectors.Dot<double>(errors, errors);
        int fewerSide = Math.Min(worst.Count(error => error > 0), worst.Count(error => error < 0));
        if (errors.Length < MinRows || !(share > LossShare) || fewerSide < MinSideShare * worst.Length)
            return [];
        return
        [
            new(WarningKind.HeavyTails,
                $"The errors have heavy tails: the worst 2% of the held-out rows make {share * 100:F0}% of the "
                + "squared error. If those rows are noise, a robust loss fits the others better "
                + "(LsSvmOptions.Loss = Huber)."),
        ];
    }
}
