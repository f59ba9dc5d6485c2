namespace FastKernelCore;

/// <summary>Typed rows that are lined up with a schema, and what a fit is to learn from them.</summary>
/// <param name="Schema">All columns of the data.</param>
/// <param name="Inputs">
/// The schema's feature columns, in its order; a sparse block stands for as many as it is wide. A category's code is
/// its place in the schema's categories, and any higher code is a level that the schema does not know.
/// </param>
internal sealed record Dataset(Schema Schema, Table Inputs)
{
    /// <summary>For classification: one label per row.</summary>
    public ReadOnlyMemory<int> Labels { get; init; }

    /// <summary>The names of the classes, indexed by label; null names each class by its label.</summary>
    public IReadOnlyList<string>? ClassNames { get; init; }

    /// <summary>For regression: the same number of targets for each row, row after row.</summary>
    public ReadOnlyMemory<double> Targets { get; init; }

    /// <summary>One weight per row, or empty.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>One key per row, or empty.</summary>
    public ReadOnlyMemory<long> Groups { get; init; }

    public int Count => Inputs.Count;

    /// <summary>Copies compact rows into columns: one sparse block for a schema of LIBSVM data.</summary>
    public static Dataset FromCompactRows(Schema schema, Rows rows)
    {
        Guard.Length(rows.Columns, schema.Inputs.Count, nameof(rows));
        var columns = new InputBuilder(schema, rows.Count, sparse: schema.IndexBase is not null);
        columns.Add(rows);
        return new Dataset(schema, columns.Build());
    }

    /// <summary>One value for each input: the number, NaN for a gap, the level's place, or −1 for a new level.</summary>
    public Rows ToCompactRows() => ToRows(wide: false);

    /// <summary>A 0/1 column for each category. A gap is NaN if the schema keeps gaps, and else the mean.</summary>
    public Rows ToRows() => ToRows(wide: true);

    private Rows ToRows(bool wide)
    {
        int width = wide ? Schema.Features : Schema.Inputs.Count;
        double[] values = new double[Guard.ArrayLength(Count, width)];
        int input = 0;
        foreach (TableColumn column in Inputs.Columns)
        {
            for (int row = 0; row < Count; row++)
                Write(column, input, row, values.AsSpan(row * width, width), wide);
            input += column.Width;
        }
        return new Rows(values, width);
    }

    private void Write(TableColumn column, int input, int row, Span<double> values, bool wide)
    {
        if (column is NumberColumn numbers)
        {
            Write(input, numbers.Values[row], values, wide);
        }
        else if (column is CategoryColumn categories)
        {
            int code = categories.Codes[row];
            double level = code < Schema.Inputs[input].Features ? code : SchemaColumn.NewLevel;
            Write(input, code == CategoryColumn.Gap ? double.NaN : level, values, wide);
        }
        else
        {
            var block = (SparseBlock)column;
            ReadOnlySpan<int> indices = block.IndicesOf(row);
            ReadOnlySpan<double> cells = block.ValuesOf(row);
            for (int i = 0; i < indices.Length; i++)
                Write(input + indices[i], cells[i], values, wide);
        }
    }

    private void Write(int input, double cell, Span<double> values, bool wide)
    {
        if (wide)
            Schema.Inputs[input].Widen(cell, values[Schema.FirstFeatureOf(input)..], Schema.KeepsGaps);
        else
            values[input] = cell;
    }
}
