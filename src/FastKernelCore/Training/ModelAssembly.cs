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
        double bestFactor = Softmax.BestFactor(logits, held.Classes!, held.Weights);
        double temperature = Math.Clamp(bestFactor, MinTemperature, MaxTemperature);
        Vectors.Scale(logits.Values, temperature);

        // The class with the least expected cost is the one with the largest weight × probability.
        double[] logWeights = Array.ConvertAll(examples.Encoding.ClassWeights, Math.Log);
        double[] shifts = logWeights.Length == 2 ? [logWeights[1] - logWeights[0]] : logWeights;
        ScoringPipeline pipeline = draft.Student.ToPipeline(Array.ConvertAll(shifts, _ => temperature), shifts);
        Model model = examples.Encoding.Build(pipeline, new FitReport());
        HeldOutOutputs heldOut = draft.HeldOut with { Outputs = logits };
        return (model, DefaultAssessment.OfClasses(examples, heldOut, shifts, options));
    }

    private static (Model, Assessment) Regression(Draft draft, Examples examples, LsSvmOptions options)
    {
        TargetScale scale = draft.Student.Scale!;
        Matrix answers = examples.Answers;
        Matrix ranges = new ColumnExtremes(answers.Columns).Add(answers.Values, []).Ranges;
        double[] floors = Array.ConvertAll(ranges.Row(0).ToArray(), min => min >= 0 ? 0 : double.MinValue);
        Matrix limits = LimitsOf(draft.Student, ranges, floors);

        Matrix predictions = Matrix.Copy(draft.HeldOut.Outputs);
        for (int row = 0; row < predictions.Rows; row++)
        {
            for (int t = 0; t < floors.Length; t++)
                predictions[row, t] = Math.Clamp(scale.ToAnswer(predictions[row, t], t), limits[0, t], limits[1, t]);
        }

        ScoringPipeline pipeline = scale.IsLog
            ? draft.Student.ToPipeline([], Array.ConvertAll(scale.Units, unit => Math.Log(Math.Max(unit, 1e-300))))
            : draft.Student.ToPipeline(scale.Units, scale.Offsets);
        var model = new Regressor(pipeline, new FitReport(), new Response(scale.IsLog, limits));
        HeldOutOutputs heldOut = draft.HeldOut with { Outputs = predictions };
        return (model, DefaultAssessment.OfNumbers(examples, heldOut, floors, options));
    }

    /// <summary>Two rows: each target's least and largest prediction, given its training range.</summary>
    private static Matrix LimitsOf(Student student, Matrix ranges, double[] floors)
    {
        var limits = new Matrix(2, floors.Length);
        for (int target = 0; target < floors.Length; target++)
        {
            double min = ranges[0, target], max = ranges[1, target];
            double margin = LimitMargin * (max - min);

            // An added curve, such as a trend, may lead as far beyond as it reaches.
            double reach = student.Added.Sum(curve => curve.Values.AsRows().Column(target).Max(Math.Abs));
            if (student.Scale!.IsLog)
                margin += max * (Math.Exp(Math.Min(reach, 100)) - 1);
            else
                margin += reach * student.Scale.Units[target];
            limits[0, target] = Math.Max(min - margin, floors[target]);
            limits[1, target] = max + margin;
        }
        return limits;
    }
}
