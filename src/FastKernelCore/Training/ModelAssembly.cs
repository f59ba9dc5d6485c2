namespace FastKernelCore;

/// <summary>The last stage of the default fit: calibrates a draft, assesses it, and makes it a model.</summary>
internal static class ModelAssembly
{
    /// <summary>A prediction may pass the training targets' range by this share of it.</summary>
    private const double LimitMargin = 0.1;

    /// <summary>
    /// Held-out rows can rescale the logits this far. Beyond, they are too few or too easy to be believed.
    /// </summary>
    private const double MinTemperature = 0.5, MaxTemperature = 1.5;

    /// <summary>
    /// A refit on a default model's centers adds this to their kernel matrix's diagonal, as they can stand close.
    /// </summary>
    private const double RefitJitter = 1e-6;

    /// <summary>Such a refit has many rows for few centers, so a light penalty does.</summary>
    private const double RefitCost = 100;

    public static Model Of(
        Draft draft, Examples examples, InputLayout layout, Findings findings, LsSvmOptions options, FitRun run)
    {
        (Model model, Assessment assessed) = examples.Set.Code is null
            ? Regression(draft, examples, options)
            : Classification(draft, examples, options);
        IEnumerable<ModelWarning> leaks =
            ColumnLeaks.Warnings(examples, layout, assessed.Summary, options.FeatureNames, run);
        var report = new FitReport
        {
            Method = "fixed-size",
            Learned = Learning.All,
            Rows = findings.Rows,
            Selector = "learned",
            Rank = model.Centers,
            Cost = RefitCost,
            Solver = "direct",
            Tuning = [.. draft.Sizes.Select(size => size with { Cost = RefitCost })],
            Committee = [.. draft.Members],
            Validation = assessed.Summary,
            Warnings = [.. findings.Warnings, .. assessed.Warnings, .. draft.Warnings, .. leaks],
            Notes = [.. run.Notes],
        };
        run.Report("solving", 1);
        Safeguards safeguards = assessed.Safeguards with
        {
            Ranges = findings.Ranges,
            Quartiles = ColumnSummary.Quartiles(examples.Inputs, layout),
            Jitter = RefitJitter,
        };
        return model.Copy<Model>(layout.Schema, report, safeguards: safeguards);
    }

    private static (Model, Assessment) Classification(Draft draft, Examples examples, LsSvmOptions options)
    {
        Matrix logits = Matrix.Copy(draft.HeldOut.Outputs);
        TrainingSet held = examples.Encoding.WithoutClassWeights(examples.Set.Subset(draft.HeldOut.Rows));
        double temperature =
            Math.Clamp(Softmax.BestFactor(logits, held.Classes!, held.Weights), MinTemperature, MaxTemperature);
        Vectors.Scale(logits.Values, temperature);

        // The class with the least expected cost is the one with the largest weight × probability.
        double[] logWeights = Array.ConvertAll(examples.Encoding.ClassWeights, Math.Log);
        double[] shifts = logWeights.Length == 2 ? [logWeights[1] - logWeights[0]] : logWeights;
        ScoringPipeline pipeline = draft.Student.ToPipeline(Array.ConvertAll(shifts, _ => temperature), shifts);
        return (
            examples.Encoding.Build(pipeline, new FitReport()),
            DefaultAssessment.OfClasses(examples, draft.HeldOut with { Outputs = logits }, shifts, options));
    }

    private static (Model, Assessment) Regression(Draft draft, Examples examples, LsSvmOptions options)
    {
        TargetScale scale = draft.Student.Scale!;
        Matrix answers = examples.Answers;
        Matrix limits = new ColumnExtremes(answers.Columns).Add(answers.Values, []).Ranges;
        double[] floors = new double[answers.Columns];
        for (int t = 0; t < floors.Length; t++)
        {
            double margin = LimitMargin * (limits[1, t] - limits[0, t]);
            floors[t] = limits[0, t] >= 0 ? 0 : double.MinValue;

            // An added curve, such as a trend, may lead as far beyond as it reaches.
            double reach =
                draft.Student.Added.Sum(curve => curve.Values.AsRows().Column(t).Max(Math.Abs));
            if (scale.IsLog)
                margin += limits[1, t] * (Math.Exp(Math.Min(reach, 100)) - 1);
            else
                margin += reach * scale.Units[t];
            limits[0, t] = Math.Max(limits[0, t] - margin, floors[t]);
            limits[1, t] += margin;
        }

        Matrix predictions = Matrix.Copy(draft.HeldOut.Outputs);
        for (int row = 0; row < predictions.Rows; row++)
        {
            for (int t = 0; t < floors.Length; t++)
                predictions[row, t] = Math.Clamp(scale.ToAnswer(predictions[row, t], t), limits[0, t], limits[1, t]);
        }

        ScoringPipeline pipeline = scale.IsLog
            ? draft.Student.ToPipeline([], Array.ConvertAll(scale.Units, unit => Math.Log(Math.Max(unit, 1e-300))))
            : draft.Student.ToPipeline(scale.Units, scale.Offsets);
        return (
            new Regressor(pipeline, new FitReport(), new Response(scale.IsLog, limits)),
            DefaultAssessment.OfNumbers(examples, draft.HeldOut with { Outputs = predictions }, floors, options));
    }
}
