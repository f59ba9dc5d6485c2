namespace FastKernelCore.Data;

/// <summary>A file as the stages that type and encode its columns see it, whatever its format.</summary>
/// <param name="Layout">The columns, and the way to the records.</param>
/// <param name="Notations">For each column, how its values are written.</param>
/// <param name="Summaries">The records that are no rows; null if all count.</param>
internal sealed record Table(Layout Layout, Notation[] Notations, SummaryRows? Summaries)
{
    /// <summary>The records that other ranks hold before the first of these.</summary>
    public long EarlierRecords { get; init; }

    public static Table ToLearn(Layout layout, DataOptions options)
    {
        string[]? marks = options.FindMarks();
        var notations = new Notation[layout.Width];
        Array.Fill(notations, marks is null ? Notation.Plain : new Notation { Marks = marks });
        for (int i = 0; marks is null && i < layout.Declarations?.Length; i++)
        {
            // A file that lists NA among a column's values means it.
            string[] declared = layout.Declarations[i]?.Categories ?? [];
            if (declared.Any(value => value is not ("" or "?") && SchemaColumn.IsMissing(value)))
                notations[i] = new Notation { Marks = ["?"] };
        }

        // Each shard leaves out its own totals.
        return new Table(layout, notations, layout.Input is ShardSet ? null : SummaryRows.Of(layout, options, null));
    }

    /// <param name="layout">The file.</param>
    /// <param name="options">Marks for a gap that are given again replace the model's.</param>
    /// <param name="schema">The model's columns.</param>
    /// <param name="places">For each of those, its place in the file or −1.</param>
    /// <param name="targets">The places of the targets to read.</param>
    public static Table ToScore(Layout layout, DataOptions options, Schema schema, int[] places, int[] targets)
    {
        var notations = new Notation[layout.Width];
        Array.Fill(notations, Notation.Plain);
        for (int i = 0; i < places.Length; i++)
        {
            if (places[i] >= 0)
                notations[places[i]] = schema.Columns[i].Notation;
        }
        for (int i = 0; i < targets.Length; i++)
        {
            Notation trained =
                i < schema.Targets.Count ? schema.Columns[schema.IndexOf(schema.Targets[i])].Notation : Notation.Plain;
            notations[targets[i]] = trained with { HoldsNumbers = options.Task == DataTask.Regress };
        }
        if (options.FindMarks() is string[] marks)
            notations = Array.ConvertAll(notations, notation => notation with { Marks = marks });
        return new Table(layout, notations, SummaryRows.Of(layout, options, schema));
    }

    public TableReader Open() => new(this);
}
