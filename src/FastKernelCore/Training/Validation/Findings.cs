namespace FastKernelCore;

/// <summary>What a look at every row has found, before anything is learned.</summary>
/// <param name="Rows">Their number.</param>
/// <param name="Ranges">Two rows: each feature's least and largest value, in a wide row.</param>
/// <param name="Warnings">Of wild values.</param>
internal sealed record Findings(long Rows, Matrix Ranges, ModelWarning[] Warnings)
{
    /// <summary>Of a table with more cells than this, evenly spaced rows are looked at.</summary>
    private const int MaxCells = 50_000_000, BatchCells = 1 << 18;

    public static Findings Of(Table inputs, RowBatch answers, InputLayout layout, LsSvmOptions options, Workers workers)
    {
        int stride = (int)((long)inputs.Count * layout.Levels.Length / MaxCells) + 1;
        int[] looked = [.. Enumerable.Range(0, Blocking.Blocks(inputs.Count, stride)).Select(i => i * stride)];
        int batchRows = Math.Max(BatchCells / layout.Levels.Length, 1);
        var inspection = new DataInspection();
        foreach (int[] rows in looked.Chunk(batchRows))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            inspection.Add(answers.WithRows(layout.ToRows(inputs, rows), rows));
        }

        int[] sample = Folds.Sample(inputs.Count, null, 4 * batchRows, seed: 0);
        RowBatch sampled = answers.WithRows(layout.ToRows(inputs, sample), sample);
        return Of(inspection, sampled, inputs.Count, layout, options, stride);
    }

    /// <param name="inspection">Of compact rows.</param>
    /// <param name="sample">Some of them, or all.</param>
    /// <param name="rows">The number of all.</param>
    /// <param name="layout">Their columns.</param>
    /// <param name="options">The fit's.</param>
    /// <param name="stride">The inspection has seen one row in this many.</param>
    public static Findings Of(
        DataInspection inspection, RowBatch sample, long rows, InputLayout layout, LsSvmOptions options, int stride = 1)
    {
        Matrix compact = inspection.KnownRanges();
        var ranges = new Matrix(2, layout.Features);
        for (int input = 0; input < layout.Levels.Length; input++)
        {
            int feature = layout.FirstFeatureOf(input);
            ranges.Row(1).Slice(feature, layout.Levels[input]).Fill(1);
            if (layout.Levels[input] == 0 && compact[0, input] <= compact[1, input])
            {
                ranges[0, feature] = compact[0, input];
                ranges[1, feature] = compact[1, input];
            }
        }

        IEnumerable<ModelWarning> features =
            from wild in inspection.WildFeatures(sample.Rows)
            where layout.Levels[wild.Column] == 0
            let placed = wild with { Row = wild.Row * stride, Column = layout.FirstFeatureOf(wild.Column) }
            select placed.Warning(
                WarningKind.WildFeature, layout.Describe(wild.Column, options.FeatureNames),
                DataInspection.HarmlessAdvice);
        bool chasesTargets = options.Loss == Loss.Squared && sample.Labels.IsEmpty;
        return new(rows, ranges, [.. features, .. chasesTargets ? inspection.WildTargetWarnings(sample, stride) : []]);
    }
}
