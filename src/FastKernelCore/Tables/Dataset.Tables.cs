namespace FastKernelCore;

/// <content>Lines a table up with a schema, by the code that does so for files.</content>
internal sealed partial record Dataset
{
    /// <summary>Types the columns, guesses the task, and drops the rows without a target.</summary>
    /// <remarks>What is not given here is taken from the options with which the table was read, if any.</remarks>
    /// <exception cref="ArgumentException">A column is unknown, or does not suit its use.</exception>
    public static Dataset ToFit(
        Table table, IReadOnlyList<string> targets, bool? classify, string? weights, string? groups,
        IReadOnlyList<string> ignore, IReadOnlyList<string> categorical, List<string> warnings, string? keep = null)
    {
        ColumnOptions read = table.File?.Options ?? new ColumnOptions();
        ColumnOptions options = read with
        {
            Targets = targets.Count > 0 ? targets : read.Targets,
            Unsupervised = false,
            Classify = classify ?? read.Classify,
            Weights = weights ?? read.Weights,
            Groups = groups ?? read.Groups,
            Ignore = [.. read.Ignore, .. ignore],
            Keep = keep is null ? read.Keep : [.. read.Keep, keep],
            Categorical = [.. read.Categorical, .. categorical],
        };
        var cells = new TableCells(table);
        LearnedColumns learned = SchemaLearner.Learn(cells, options, table.File?.Warnings ?? []);
        warnings.AddRange(learned.Warnings.OfTyped.Select(TableCells.Reworded));
        Dataset data = Join([.. new BlockEncoder(cells, learned.Typed).Encode([])]);
        return data with { TaskReason = TableCells.Reworded(learned.Guess.Reason) };
    }

    /// <summary>Finds a model's columns in a table by name, and encodes them as the model was trained on.</summary>
    /// <exception cref="ArgumentException">A column is absent, or a cell does not suit it.</exception>
    /// <remarks>With targets, rows without one are dropped, and labels are places in the class names, if any.</remarks>
    public static Dataset ToScore(
        Schema schema, Table table, List<string> warnings, bool withTargets = false,
        IReadOnlyList<string>? classNames = null)
    {
        var cells = new TableCells(WithIndicesOf(schema, table, warnings));
        int[] places = NameMatcher.Match(cells, schema);
        NameMatcher.AddRespelled(cells, schema, places, warnings);
        if (NameMatcher.Absent(schema, places) is [_, ..] absent)
        {
            throw cells.Error(
                $"the model needs {Wording.List(absent)}, but the columns are {Wording.List(cells.Names)}.");
        }
        NameMatcher.WarnOfOptional(schema, places, warnings);
        ColumnOptions options = table.File?.Options ?? new ColumnOptions();
        options = options with { Gaps = GapRule.Keep, Classify = classNames is not null };
        int[] targets = withTargets ? [.. schema.Targets.Select(name => places[schema.IndexOf(name)])] : [];
        if (targets.Contains(-1))
            throw cells.Error($"evaluation needs the target {Wording.List(schema.Targets)}.");
        Binding binding = Binding.ToScore(cells, schema, places, targets, options) with
        {
            Labels = classNames is null ? null : new LabelMap(classNames),
        };
        Dataset[] batches = [.. new BlockEncoder(cells, binding).Encode(warnings)];
        return batches is [] ? throw cells.Error("no row has a target.") : Join(batches);
    }

    /// <summary>
    /// A LIBSVM file is only as wide as its highest index, so its block is cut or padded to the model's.
    /// </summary>
    private static Table WithIndicesOf(Schema schema, Table table, List<string> warnings)
    {
        if (table is not { File.IndexBase: int tableBase, Columns: [SparseBlock block, _] })
            return table;
        if (schema.IndexBase is not int modelBase)
            return table;
        string[] names = [.. schema.Columns.SkipLast(1).Select(column => column.Name)];
        int shift = tableBase - modelBase;
        var cells = new SparseBuilder();
        for (int row = 0; row < block.Count; row++)
        {
            cells.AddRange(block, row, -shift, names.Length - shift, shift);
            cells.EndRow();
        }
        int lost = block.Cells - cells.Cells;
        if (lost > 0)
            warnings.Add($"Left out {Wording.Count(lost, "value")} at indices that the model does not have.");
        return new Table(cells.Build(block.Name, names.Length, names));
    }
}
