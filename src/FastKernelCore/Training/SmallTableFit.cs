namespace FastKernelCore;

/// <summary>
/// The default fit of a table that gives a committee nothing to learn from: the papers' tuning, on 0/1 columns.
/// </summary>
internal static class SmallTableFit
{
    /// <summary>Folds need this many independent rows, whatever the options ask.</summary>
    private const int MinUnits = 4;

    /// <exception cref="ArgumentException">The table suits no committee, and the options need one.</exception>
    public static bool Suits(Examples examples, LsSvmOptions options, FitSettings settings)
    {
        TrainingSet set = examples.Set;
        int units = set.Groups.Length > 0 ? set.Count : RowUnits.Of(set).Count;
        bool isLearnable = units >= MinUnits && examples.AreLearnable;
        if (!options.NeedsCommittee)
            return !isLearnable || units < settings.MinRows;
        if (!isLearnable)
        {
            throw new ArgumentException(
                $"These options need at least {MinUnits} rows that differ, in a feature and in the target.");
        }
        return false;
    }

    public static Model Fit(Table inputs, RowBatch answers, InputLayout layout, LsSvmOptions options, FitRun run)
    {
        if (layout.Schema is null)
        {
            Rows all = layout.ToRows(inputs, [.. Enumerable.Range(0, inputs.Count)]);
            return LsSvmPipeline.Fit(answers.WithRows(all), options, run);
        }
        Schema schema = layout.Schema.WithGaps(kept: false);
        RowBatch rows = answers.WithRows(new Dataset(schema, inputs).ToRows());
        return LsSvmPipeline.Fit(rows, options with { FeatureNames = schema.FeatureNames }, run).WithSchema(schema);
    }
}
