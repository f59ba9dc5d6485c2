namespace FastKernelCore;

/// <summary>
/// The default fit in two passes over a source: one draws a sample to learn from, and one refines on all rows.
/// </summary>
internal static class StreamedFit
{
    /// <summary>
    /// The model, with the compact rows that it sampled. Of ranks that share the rows, all but rank 0 get null.
    /// </summary>
    /// <param name="source">Compact rows.</param>
    /// <param name="schema">Their columns; null for plain rows of numbers.</param>
    /// <param name="share">Set if other ranks hold some of the rows.</param>
    /// <param name="classify">Whether they have labels, or targets.</param>
    /// <param name="options">Those of rank 0 count.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static (Model Model, RowBatch Sample)? Fit(
        IRowSource source, Schema? schema, RankShare? share, bool classify, LsSvmOptions options,
        CancellationToken cancellation)
    {
        LsSvmPipeline.RequireStreamable(source, options);
        options = options with
        {
            ClassNames = options.ClassNames ?? (classify ? source.ClassNames : null),
            FeatureNames = schema is null ? options.FeatureNames : null,
        };
        using var run = new FitRun(options, cancellation) { AllowsGaps = schema is { KeepsGaps: true } };
        var summary = SourceSummary.Of(source, share, classify, options, run, SampleSize(options, run));
        IEnumerable<RowBatch> Again(long rows) => rows > 0 ? RowSample.Checked(source, run, "fitting", rows) : [];
        if (share is { Ranks.Own: > 0 })
        {
            new GradientPass(() => Again(share.Rows), share.Rows, share.Ranks).Serve(run.Workers);
            return null;
        }

        RowBatch sample = classify ? summary.Sample.Sample : summary.Sample.Sample with { Labels = default };
        InputLayout layout = schema is null ? InputLayout.OfNumbers(sample.Rows.Columns) : InputLayout.Of(schema);
        long all = summary.Sample.Moments.Count;
        var pass = new GradientPass(() => Again(share?.Rows ?? all), all, share?.Ranks);
        Model model = all == sample.Rows.Count
            ? DefaultFit.Fit(sample, layout, options, run)
            : FitSample(summary, sample, layout, pass, options, run);
        if (share is not null)
            SharedSums.Dismiss(share.Ranks, run);
        return (model, sample);
    }

    private static SampleSize SampleSize(LsSvmOptions options, FitRun run)
    {
        const int MinRows = 2000;
        FitSettings settings = DefaultFit.SettingsOf(options);
        double values = Math.Min(settings.StreamedValues, run.Memory.Limit / 256.0);
        return new(MinRows, (int)values, settings.StreamedRows);
    }

    private static Model FitSample(
        SourceSummary summary, RowBatch sample, InputLayout layout, GradientPass pass, LsSvmOptions options, FitRun run)
    {
        Table inputs = layout.ToTable(sample.Rows);
        RowBatch answers = sample.WithRows(Examples.HashesOf(inputs));
        LsSvmOptions coded = DefaultFit.WithOwnCoding(options, classify: !sample.Labels.IsEmpty);
        (TargetEncoding encoding, TrainingSet set) = Preparation.Answers(answers, summary, coded, run);
        var examples = new Examples(inputs.Gather(set.Numbers), set, encoding);
        if (SmallTableFit.Suits(examples, options, DefaultFit.SettingsOf(options)))
        {
            run.Note($"The model was fitted on a sample of {inputs.Count} of the {pass.Rows} rows.");
            return SmallTableFit.Fit(inputs, answers, layout, options, run);
        }

        var findings = Findings.Of(summary.Inspection, sample, pass.Rows, layout, options);
        long weighted = Math.Max((long)((double)pass.Rows * set.Count / inputs.Count), set.Count + 1L);
        return DefaultFit.Fit(examples, layout, findings, pass with { Rows = weighted }, options, run);
    }
}
