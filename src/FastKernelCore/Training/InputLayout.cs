namespace FastKernelCore;

/// <summary>What the values of a compact row are.</summary>
/// <param name="Levels">For each: the levels of its column, or 0 for a number.</param>
/// <param name="Schema">Their names and notations; null for plain rows of numbers.</param>
internal sealed record InputLayout(int[] Levels, Schema? Schema)
{
    public int Features { get; } = Levels.Sum(levels => Math.Max(levels, 1));

    public bool KnowsGaps => Schema is { KeepsGaps: true };

    public static InputLayout Of(Schema schema) =>
        new([.. schema.Inputs.Select(column => column.Categories.Count)], schema);

    public static InputLayout OfNumbers(int columns) => new(new int[columns], null);

    public int FirstFeatureOf(int input) => Schema?.FirstFeatureOf(input) ?? input;

    public string Describe(int input, IReadOnlyList<string>? featureNames) =>
        Schema is null ? ModelWarning.NameOf(input, featureNames) : $"column '{Schema.Inputs[input].Name}'";

    /// <summary>Copies compact rows into columns.</summary>
    public Table ToTable(Rows rows)
    {
        if (Schema is not null)
            return Dataset.FromCompactRows(Schema, rows).Inputs;
        NumberColumn ColumnAt(int input) => new($"x{input + 1}", rows.Column(input));
        return new Table(Enumerable.Range(0, rows.Columns).Select(ColumnAt));
    }

    /// <summary>One column of numbers.</summary>
    public double[] ValuesOf(Table inputs, int input)
    {
        var table = new TableRows(inputs);
        double[] values = new double[inputs.Count], compact = new double[Levels.Length];
        for (int row = 0; row < values.Length; row++)
        {
            table[row].CopyTo(compact);
            values[row] = compact[input];
        }
        return values;
    }

    /// <summary>Copies some rows of a table as compact rows.</summary>
    public Rows ToRows(Table inputs, IReadOnlyList<int> rows)
    {
        var table = new TableRows(inputs);
        Matrix compact = Matrix.Uninitialized(rows.Count, Levels.Length);
        for (int i = 0; i < rows.Count; i++)
            table[rows[i]].CopyTo(compact.Row(i));
        return compact.AsRows();
    }
}
