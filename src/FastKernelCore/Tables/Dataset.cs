using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Typed rows that are lined up with a schema, and what a fit is to learn from them.</summary>
/// <param name="Schema">All columns of the data.</param>
/// <param name="Inputs">
/// The schema's feature columns, in its order; a sparse block stands for as many as it is wide. A category's code is
/// its place in the schema's categories, and any higher code is a level that the schema does not know.
/// </param>
internal sealed partial record Dataset(Schema Schema, Table Inputs)
{
    private const int TileValues = 4096;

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

    /// <summary>From <see cref="ToFit"/>: which task it is and why, in a sentence for the user.</summary>
    public string? TaskReason { get; init; }

    public int Count => Inputs.Count;

    /// <summary>Its answers, weights and groups, beside any view of its rows.</summary>
    public RowBatch AnswersFor(Rows rows) =>
        new(rows) { Labels = Labels, Targets = Targets, Weights = Weights, Groups = Groups };

    /// <summary>A copy of some neighbouring rows; itself if they are all.</summary>
    public Dataset Slice(int first, int count)
    {
        if (count == Count)
            return this;
        ReadOnlyMemory<T> Part<T>(ReadOnlyMemory<T> values)
        {
            int perRow = values.Length / Count;
            return values.Slice(first * perRow, count * perRow);
        }
        return this with
        {
            Inputs = Inputs.Gather([.. Enumerable.Range(first, count)]),
            Labels = Part(Labels),
            Targets = Part(Targets),
            Weights = Part(Weights),
            Groups = Part(Groups),
        };
    }

    public IEnumerable<Dataset> InParts(int maxRows) => Enumerable.Range(0, Blocking.Blocks(Count, maxRows))
        .Select(part => Slice(part * maxRows, Math.Min(maxRows, Count - part * maxRows)));

    /// <summary>Copies compact rows into columns: one sparse block for a schema of LIBSVM data.</summary>
    public static Dataset FromCompactRows(Schema schema, Rows rows)
    {
        Guard.Length(rows.Columns, schema.Inputs.Count, nameof(rows));
        if (schema.IndexBase is null || schema.Inputs.Any(column => column.Role == SchemaRole.Text))
            return new Dataset(schema, new Table(schema.Inputs.Select((column, i) => ColumnOf(column, rows, i))));
        var sparse = new SparseBuilder();
        for (int row = 0; row < rows.Count; row++)
        {
            ReadOnlySpan<double> values = rows[row];
            for (int i = 0; i < values.Length; i++)
                sparse.Add(i, values[i]);
            sparse.EndRow();
        }
        return new Dataset(schema, new Table(sparse.Build(schema.Inputs[0].Name, rows.Columns)));
    }

    /// <summary>The rows of the batches of one pass, one batch after the other. There must be at least one.</summary>
    public static Dataset Join(IReadOnlyList<Dataset> parts)
    {
        if (parts is [Dataset only])
            return only;
        IEnumerable<TableColumn> columns =
            parts[0].Inputs.Columns.Select((first, i) => Join(first, parts.Select(part => part.Inputs.Columns[i])));
        return parts[^1] with
        {
            Inputs = new Table(columns),
            Labels = Arrays.Join([.. parts.Select(part => part.Labels)]),
            Targets = Arrays.Join([.. parts.Select(part => part.Targets)]),
            Weights = Arrays.Join([.. parts.Select(part => part.Weights)]),
            Groups = Arrays.Join([.. parts.Select(part => part.Groups)]),
        };
    }

    /// <summary>
    /// One value for each input: the number, NaN for a gap, the level's place, or −1 for a new level.
    /// </summary>
    public Rows ToCompactRows() => ToRows(wide: false);

    /// <summary>A 0/1 column for each category. A gap is NaN if the schema keeps gaps, and else the mean.</summary>
    public Rows ToRows() => ToRows(wide: true);

    /// <summary>Writes rows from <paramref name="start"/> on, wide or compact, as many as fill the span.</summary>
    public void CopyRows(int start, Span<double> rows, bool wide)
    {
        int width = wide ? Schema.Features : Schema.Inputs.Count;

        // A tile stays in the cache while column after column is written into it.
        int tileRows = Math.Max(8, TileValues / width);
        while (!rows.IsEmpty)
        {
            Span<double> tile = rows[..Math.Min(rows.Length, tileRows * width)];
            CopyTile(start, tile, width, wide);
            rows = rows[tile.Length..];
            start += tileRows;
        }
    }

    private void CopyTile(int start, Span<double> tile, int width, bool wide)
    {
        tile.Clear();
        int count = tile.Length / width;
        int input = 0;
        foreach (TableColumn column in Inputs.Columns)
        {
            Span<double> places = tile[(wide ? Schema.FirstFeatureOf(input) : input)..];
            if (column is NumberColumn numbers)
                Write(numbers.Values.AsSpan(start, count), GapOf(input, wide), places, width);
            else if (column is CategoryColumn text)
                Write(text.Codes.AsSpan(start, count), Schema.Inputs[input], places, width, wide);
            else
                Write((SparseBlock)column, start..(start + count), input, places, width, wide);
            input += column.Width;
        }
    }

    private static TableColumn ColumnOf(SchemaColumn column, Rows rows, int input)
    {
        double[] cells = [.. Enumerable.Range(0, rows.Count).Select(row => rows[row][input])];
        return column.Role == SchemaRole.Text
            ? new CategoryColumn(column.Name, Array.ConvertAll(cells, cell => CodeOf(column, cell)), column.Categories)
            : new NumberColumn(column.Name, cells) { IsTime = column.IsTime };
    }

    /// <summary>The code of a category's value in a compact row.</summary>
    public static int CodeOf(SchemaColumn column, double cell)
    {
        if (double.IsNaN(cell))
            return CategoryColumn.Gap;
        return column.IsLevel(cell) ? (int)cell : column.Features;
    }

    private static TableColumn Join(TableColumn first, IEnumerable<TableColumn> parts)
    {
        switch (first)
        {
            case NumberColumn numbers:
                double[] values = Arrays.Join([.. parts.Cast<NumberColumn>().Select(part => part.Values)]);
                return new NumberColumn(first.Name, values) { IsTime = numbers.IsTime };
            case CategoryColumn text:
                int[] codes = Arrays.Join([.. parts.Cast<CategoryColumn>().Select(part => part.Codes)]);
                return new CategoryColumn(first.Name, codes, text.Levels);
            default:
                return SparseBuilder.Join(parts.Cast<SparseBlock>()).Build(first.Name, first.Width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Write(ReadOnlySpan<double> values, double gap, Span<double> places, int width)
    {
        for (int row = 0; row < values.Length; row++)
            places[row * width] = double.IsNaN(values[row]) ? gap : values[row];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(ReadOnlySpan<int> codes, SchemaColumn column, Span<double> places, int width, bool wide)
    {
        int levels = column.Features;
        for (int row = 0; row < codes.Length; row++)
        {
            int code = codes[row];
            if (code == CategoryColumn.Gap && wide)
                column.Widen(double.NaN, places[(row * width)..], Schema.KeepsGaps);
            else if (code == CategoryColumn.Gap)
                places[row * width] = double.NaN;
            else if (!wide)
                places[row * width] = code < levels ? code : SchemaColumn.NewLevel;
            else if (code < levels)
                places[row * width + code] = 1;
        }
    }

    private void Write(SparseBlock block, Range rows, int input, Span<double> places, int width, bool wide)
    {
        for (int row = rows.Start.Value; row < rows.End.Value; row++)
        {
            Span<double> own = places[((row - rows.Start.Value) * width)..];
            ReadOnlySpan<int> indices = block.IndicesOf(row);
            ReadOnlySpan<double> values = block.ValuesOf(row);
            for (int i = 0; i < indices.Length; i++)
                own[indices[i]] = double.IsNaN(values[i]) ? GapOf(input + indices[i], wide) : values[i];
        }
    }

    private double GapOf(int input, bool wide) =>
        wide && !Schema.KeepsGaps ? Schema.Inputs[input].Means.Span[0] : double.NaN;

    private Rows ToRows(bool wide)
    {
        int width = wide ? Schema.Features : Schema.Inputs.Count;
        double[] values = GC.AllocateUninitializedArray<double>(Guard.ArrayLength(Count, width));
        CopyRows(0, values, wide);
        return new Rows(values, width);
    }
}
