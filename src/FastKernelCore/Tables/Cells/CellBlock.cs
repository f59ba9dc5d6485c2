namespace FastKernelCore;

/// <summary>Some rows of a file or a table, in columns, as they were written.</summary>
/// <param name="Lines">Where each row stands, for messages.</param>
/// <param name="Columns">Null for a column whose cells are in <paramref name="Sparse"/>.</param>
/// <param name="Sparse">The cells that are not 0, indexed by their column; null if every column is dense.</param>
internal sealed record CellBlock(long[] Lines, CellColumn?[] Columns, SparseBlock? Sparse)
{
    public int Count => Lines.Length;

    /// <summary>About how much memory it takes.</summary>
    public long Bytes =>
        sizeof(long) * (Lines.Length + Columns.Length)
        + (long)(sizeof(int) + sizeof(double)) * (Sparse?.Cells ?? 0)
        + Columns.Sum(column => column?.Bytes ?? 0);

    /// <summary>The blocks of one pass as one. There must be at least one.</summary>
    public static CellBlock Join(IReadOnlyList<CellBlock> blocks)
    {
        CellBlock first = blocks[0];
        long[] lines = Arrays.Join([.. blocks.Select(block => block.Lines)]);
        var columns = new CellColumn?[first.Columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            if (first.Columns[i] is not null)
                columns[i] = CellColumn.Join([.. blocks.Select(block => block.Columns[i]!)]);
        }
        if (first.Sparse is not SparseBlock sparse)
            return new CellBlock(lines, columns, null);
        var cells = SparseBuilder.Join(blocks.Select(block => block.Sparse!));
        return new CellBlock(lines, columns, cells.Build(sparse.Name, sparse.Width));
    }

    /// <summary>A cell's plain number, or NaN.</summary>
    public double NumberAt(int row, int column) => Columns[column]?.Numbers[row] ?? Sparse!.ValueAt(row, column);

    /// <summary>The cells of any column.</summary>
    public CellColumn Dense(int column) => Columns[column]
        ?? new CellColumn([.. Enumerable.Range(0, Count).Select(row => NumberAt(row, column))], null, []);

    public CellBlock Gather(int[] rows) => new(
        Arrays.Gather(Lines, rows),
        Array.ConvertAll(Columns, column => column?.Gather(rows)),
        (SparseBlock?)Sparse?.Gather(rows));
}
