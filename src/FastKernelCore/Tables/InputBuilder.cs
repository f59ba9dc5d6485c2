namespace FastKernelCore;

/// <summary>Gathers compact rows into the typed columns of a schema's inputs.</summary>
internal sealed class InputBuilder
{
    private readonly Schema _schema;
    private readonly List<Part> _parts = [];
    private int _count;

    /// <param name="schema">The columns.</param>
    /// <param name="rows">The rows that will be added.</param>
    /// <param name="sparse">Whether number columns that stand side by side become a sparse block.</param>
    public InputBuilder(Schema schema, int rows, bool sparse)
    {
        _schema = schema;
        for (int i = 0; i < schema.Inputs.Count; i++)
        {
            SchemaColumn column = schema.Inputs[i];
            if (column.Role == SchemaRole.Text)
                _parts.Add(new Part(i) { Codes = new int[rows] });
            else if (!sparse || column.IsTime)
                _parts.Add(new Part(i) { Numbers = new double[rows] });
            else if (_parts is [.., { Sparse: not null } block])
                block.Width++;
            else
                _parts.Add(new Part(i) { Sparse = new SparseBuilder() });
        }
    }

    public void Add(Rows rows)
    {
        ReadOnlySpan<double> values = rows.Values.Span;
        foreach (Part part in _parts)
        {
            SchemaColumn column = _schema.Inputs[part.Input];
            for (int row = 0; row < rows.Count; row++)
            {
                int place = row * rows.Columns + part.Input;
                if (part.Sparse is not null)
                    part.Sparse.AddRow(values.Slice(place, part.Width));
                else if (part.Codes is not null)
                    part.Codes[_count + row] = CodeOf(column, values[place]);
                else
                    part.Numbers![_count + row] = values[place];
            }
        }
        _count += rows.Count;
    }

    public Table Build() => new(_parts.Select(Build));

    private static int CodeOf(SchemaColumn column, double cell)
    {
        if (double.IsNaN(cell))
            return CategoryColumn.Gap;
        return column.IsLevel(cell) ? (int)cell : column.Features;
    }

    private TableColumn Build(Part part)
    {
        SchemaColumn column = _schema.Inputs[part.Input];
        if (part.Sparse is not null)
            return part.Sparse.Build(column.Name, part.Width);
        return part.Codes is not null
            ? new CategoryColumn(column.Name, part.Codes, column.Categories)
            : new NumberColumn(column.Name, part.Numbers!) { IsTime = column.IsTime };
    }

    private sealed record Part(int Input)
    {
        public int Width { get; set; } = 1;

        public double[]? Numbers { get; init; }

        public int[]? Codes { get; init; }

        public SparseBuilder? Sparse { get; init; }
    }
}
