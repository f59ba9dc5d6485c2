namespace FastKernelCore;

/// <summary>The <see cref="LeakCheck"/> for typed columns.</summary>
internal static class ColumnLeaks
{
    /// <summary>A wider table is one of words or pixels, in which no single column is the answer.</summary>
    private const int MaxInputs = 2000;

    public static IEnumerable<ModelWarning> Warnings(
        Examples examples, InputLayout layout, ValidationSummary summary, IReadOnlyList<string>? names, FitRun run)
    {
        if (layout.Levels.Length > MaxInputs
            || LeakCheck.RowsToCheck(examples.Count, summary, run.Seed) is not { } rows)
        {
            return [];
        }
        Rows compact = layout.ToRows(examples.Inputs, rows);
        double[][] keys =
            [.. Enumerable.Range(0, compact.Columns).Select(input => compact.Column(input))];
        return LeakCheck.Find(examples.Set.Subset(rows), keys, run.Workers) is int leak
            ? [LeakCheck.Warning(layout.Describe(leak, names), layout.FirstFeatureOf(leak))]
            : [];
    }
}
