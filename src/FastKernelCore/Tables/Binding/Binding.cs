namespace FastKernelCore;

/// <summary>Ties the columns of a file or a table to a schema: all that a pass needs to encode its cells.</summary>
/// <param name="Schema">The inputs to make.</param>
/// <param name="Places">For each column of the schema, its place in the source, or −1.</param>
/// <param name="Notations">For each column of the source, how its values are written.</param>
/// <param name="Filter">The rows to drop.</param>
internal sealed record Binding(Schema Schema, int[] Places, Notation[] Notations, RowFilter Filter)
{
    public GapRule Gaps { get; init; }

    /// <summary>The places of the targets to read; empty for none.</summary>
    public int[] Targets { get; init; } = [];

    /// <summary>Set for classification.</summary>
    public LabelMap? Labels { get; init; }

    /// <summary>The place of the row weights, or −1.</summary>
    public int Weights { get; init; } = -1;

    /// <summary>The place of the groups, or −1.</summary>
    public int Groups { get; init; } = -1;

    /// <summary>The records that other ranks hold before the first of these.</summary>
    public long EarlierRecords { get; init; }

    /// <summary>Whether the schema was learned from other data.</summary>
    public bool IsScoring { get; init; }

    /// <summary>
    /// Whether the source must show which of day and month comes first, as it is not the training data.
    /// </summary>
    public bool InfersDayOrder { get; init; }

    public int RegressionTargets => Labels is null ? Targets.Length : 0;

    /// <summary>The bytes of a wide row, with what is to be learned from it.</summary>
    public long RowBytes
    {
        get
        {
            long bytes = sizeof(double) * ((long)Schema.Features + RegressionTargets);
            bytes += Weights < 0 ? 0 : sizeof(double);
            bytes += Groups < 0 ? 0 : sizeof(long);
            bytes += Labels is null ? 0 : sizeof(int);
            return bytes;
        }
    }

    /// <param name="heading">The source's columns.</param>
    /// <param name="schema">The model's columns.</param>
    /// <param name="places">For each of those, its place in the source or −1.</param>
    /// <param name="targets">The places of the targets to read. Without any, no row is dropped.</param>
    /// <param name="options">Marks for a gap and an order of day and month that are given replace the model's.</param>
    public static Binding ToScore(Heading heading, Schema schema, int[] places, int[] targets, ColumnOptions options)
    {
        var notations = new Notation[heading.Width];
        Array.Fill(notations, Notation.Plain);
        List<int> required = [];
        foreach ((int place, SchemaColumn column) in places.Zip(schema.Columns).Where(pair => pair.First >= 0))
        {
            notations[place] = column.IsTime && options.DayOrder is { } order
                ? column.Notation with { Time = order }
                : column.Notation;
            if (options.Gaps == GapRule.Drop && targets.Length > 0 && column is { Features: > 0, IsOptional: false })
                required.Add(place);
        }
        for (int i = 0; i < targets.Length; i++)
        {
            SchemaColumn? target = i < schema.Targets.Count ? schema.Columns[schema.IndexOf(schema.Targets[i])] : null;
            Notation trained = target?.Notation ?? Notation.Plain;
            notations[targets[i]] = trained with { HoldsNumbers = options.Classify == false };
        }
        if (options.Marks is not null)
            notations = Array.ConvertAll(notations, notation => notation with { Marks = options.Marks });
        if (options.Gaps == GapRule.Fill && schema.KeepsGaps)
            schema = schema.WithGaps(false);
        return new Binding(schema, places, notations, new RowFilter(notations, targets, [.. required]))
        {
            Gaps = options.Gaps,
            Targets = targets,
            IsScoring = true,
            InfersDayOrder = options.DayOrder is null,
        };
    }

    /// <summary>The columns whose numbers are needed as they were written.</summary>
    public HashSet<int> AsText()
    {
        HashSet<int> columns = [.. Places.Where((place, i) => place >= 0 && Schema.Columns[i].Role == SchemaRole.Text)];
        if (Labels is not null)
            columns.UnionWith(Targets);
        if (Groups >= 0)
            columns.Add(Groups);
        return columns;
    }
}
