namespace FastKernelCore;

/// <summary>
/// Fits for single precision. A high cost gives large coefficients that cancel, so if rounding would harm the model,
/// it is fitted again with smaller ones, and with the kernel and centers that suit those.
/// </summary>
internal static class SinglePrecisionFit
{
    private const int SampleRows = 4096, MaxFits = 16;

    /// <summary>Harmless in any model, as a share of an output's spread.</summary>
    private const double Negligible = 1e-4;

    /// <summary>
    /// The rounding that a classifier's scores may always have. About twice as many rows as are wrong lie within 1 of
    /// the boundary, so it changes about 1% as many labels as are wrong.
    /// </summary>
    private const double SafeScoreRounding = 0.005;

    /// <summary>The rounding that they may have if a count shows that it changes no more labels than that.</summary>
    private const double MaxScoreRounding = 0.03;

    /// <summary>Rounding is independent of the model's error, so this share of that error adds 0.5% to it.</summary>
    private const double MaxErrorShare = 0.1;

    /// <summary>Some ten units of a float's rounding; much more misleads the search for sigma.</summary>
    private const double Jitter = 1e-6;

    public static Model Run(TrainingData data, LsSvmOptions options, FitRun run, Func<LsSvmOptions, Model> fit)
    {
        Rows sample = data.Map.Undo(data.Set.Sample(SampleRows, run.Seed).Rows);
        string[] notes = run.Notes;
        LsSvmOptions attempt = options;
        Model model = fit(attempt);
        FitReport best = model.Report;
        for (int fits = 1; ; fits++)
        {
            var rounding = Rounding.Of(model, sample.Values.Span);
            double excess = Math.Min(rounding.Largest / Negligible, Excess(model, rounding, sample));
            if (excess <= 1)
                return rounding.Model;
            if (options.Cost is not null || fits == MaxFits)
                throw rounding.Refusal(rounding.Largest / excess);
            run.ResetNotes([.. notes, NoteOnSmallerCoefficients(best)]);
            attempt = Next(attempt, model, excess);
            model = fit(attempt);
        }
    }

    /// <summary>
    /// Most of the coefficients' size lies in directions that hardly change the function. A jitter removes that part,
    /// so it comes before a lower cost, which removes signal too. A learned fit has a jitter already.
    /// </summary>
    private static LsSvmOptions Next(LsSvmOptions last, Model model, double excess)
    {
        // The coefficients grow no faster than the cost, so this step seldom goes lower than it must.
        double cost = model.Report.Cost!.Value / Math.Clamp(excess, 2, 100);
        if (model.Report.Learned == Learning.All)
            return last with { Cost = cost };
        return last is { Jitter: 0, Method: not LsSvmMethod.Exact } && model.Kernel.Sigma is not null
            ? last with { Jitter = Jitter }
            : last with { MaxCost = cost };
    }

    /// <summary>The rounding over the most that is harmless beside the model's own error.</summary>
    private static double Excess(Model model, Rounding rounding, Rows sample)
    {
        if (model.Report.Validation is { RSquared: double explained })
            return rounding.Typical / (MaxErrorShare * Math.Sqrt(Math.Clamp(1 - explained, 1e-30, 1)));
        if (model is not Classifier { Report.Validation.Accuracy: double accuracy } exact)
            return double.PositiveInfinity;
        int[] roundedLabels = ((Classifier)rounding.Model).Predict(sample);
        int changed = exact.Predict(sample).Zip(roundedLabels).Count(pair => pair.First != pair.Second);
        bool changesFew = changed <= 0.01 * (1 - accuracy) * sample.Count;
        return rounding.Typical / (changesFew ? MaxScoreRounding : SafeScoreRounding);
    }

    private static string NoteOnSmallerCoefficients(FitReport best) =>
        $"Single precision cannot hold the best fit, at cost {Guard.Text(best.Cost!.Value)}, so this one has "
        + "smaller coefficients."
        + best.Validation switch
        {
            { Accuracy: double accuracy } => $" In double, the validated accuracy would be {Guard.Text(accuracy)}.",
            { Rmse: double error } => $" In double, the validated RMSE would be {Guard.Text(error)}.",
            _ => "",
        };
}
