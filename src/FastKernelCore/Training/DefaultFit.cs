namespace FastKernelCore;

/// <summary>The whole default fit: inspect → sample → learn → refine on all rows → assess → model.</summary>
internal static class DefaultFit
{
    public static Model Fit(Dataset data, LsSvmOptions options, CancellationToken cancellation)
    {
        if (data.Count == 0)
            throw new ArgumentException("The table has no row with a target.", nameof(data));
        RowBatch answers = data.AnswersFor(Examples.HashesOf(data.Inputs));
        options = options with { ClassNames = data.ClassNames ?? options.ClassNames, FeatureNames = null };
        using var run = new FitRun(options, cancellation);
        return Fit(data.Inputs, answers, InputLayout.Of(data.Schema), options, run);
    }

    /// <summary>For plain rows, every column of which is a number.</summary>
    public static Model Fit(RowBatch rows, LsSvmOptions options, CancellationToken cancellation)
    {
        using var run = new FitRun(options, cancellation);
        return Fit(rows, InputLayout.OfNumbers(rows.Rows.Columns), options, run);
    }

    /// <summary>For compact rows.</summary>
    public static Model Fit(RowBatch rows, InputLayout layout, LsSvmOptions options, FitRun run)
    {
        run.Memory.Hold(rows.Rows.Values.Length, $"A copy of {rows.Rows.Count} rows", "Stream them (IRowSource).");
        Table inputs = layout.ToTable(rows.Rows);
        return Fit(inputs, rows.WithRows(Examples.HashesOf(inputs)), layout, options, run);
    }

    /// <summary>From the examples on.</summary>
    /// <param name="examples">All rows that have weight, or a sample.</param>
    /// <param name="layout">Their columns.</param>
    /// <param name="findings">Of all rows.</param>
    /// <param name="pass">Over all rows.</param>
    /// <param name="options">The fit's.</param>
    /// <param name="run">The fit.</param>
    public static Model Fit(
        Examples examples, InputLayout layout, Findings findings, GradientPass pass, LsSvmOptions options, FitRun run)
    {
        FitSettings settings = SettingsOf(options).ForRows(examples.Count);
        var roles = ColumnRoles.Of(options, layout, examples.Set.Code);
        int affordable = FitSize.Rows(examples, settings, run);
        examples = examples.Subset(Folds.Sample(examples.Count, examples.Set.Classes, affordable, run.Seed));

        Draft draft = roles.Time is null
            ? CommitteeFit.Learn(examples, layout, roles, options, settings, run)
            : new TimeValidation(layout, roles, options, settings, run).Learn(examples);
        string sampled = $"The model was learned from {examples.Count} of the {findings.Rows} rows";
        if (examples.Count < pass.Rows && draft.Student.Added.Length > 0)
        {
            // Refinement would not see the added curves, and so would undo them.
            run.Note($"{sampled}.");
        }
        else if (examples.Count < pass.Rows)
        {
            run.Note($"{sampled}, and its coefficients were refined on all.");
            Student refined = Refinement.Of(draft.Student, examples, layout, pass, options.Loss, run);
            draft = draft with { Student = refined };
        }
        return ModelAssembly.Of(draft, examples, layout, findings, options, run);
    }

    /// <summary>A default model's classes each have one output.</summary>
    public static LsSvmOptions WithOwnCoding(LsSvmOptions options, bool classify) =>
        classify ? options with { Coding = Coding.OneVersusRest } : options;

    public static FitSettings SettingsOf(LsSvmOptions options) =>
        options.Settings as FitSettings ?? FitSettings.For(options.Effort);

    /// <param name="inputs">The columns.</param>
    /// <param name="answers">Its rows are hashes of those.</param>
    /// <param name="layout">What the columns are.</param>
    /// <param name="options">The fit's.</param>
    /// <param name="run">The fit.</param>
    private static Model Fit(Table inputs, RowBatch answers, InputLayout layout, LsSvmOptions options, FitRun run)
    {
        if (options.FeatureNames is { } names)
            Guard.Length(names.Count, layout.Features, nameof(options.FeatureNames));
        TargetLimits.Require(answers, firstRow: 0, options.Loss);
        LsSvmOptions coded = WithOwnCoding(options, classify: !answers.Labels.IsEmpty);
        (TargetEncoding encoding, TrainingSet set) = Preparation.Answers(answers, coded, run);
        var examples = new Examples(set.Count == inputs.Count ? inputs : inputs.Gather(set.Numbers), set, encoding);
        if (SmallTableFit.Suits(examples, options, SettingsOf(options)))
            return SmallTableFit.Fit(inputs, answers, layout, options, run);

        var findings = Findings.Of(inputs, answers, layout, options, run.Workers);
        return Fit(examples, layout, findings, GradientPass.Over(inputs, answers, layout, set.Count), options, run);
    }
}
