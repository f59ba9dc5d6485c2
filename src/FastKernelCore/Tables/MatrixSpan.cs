namespace FastKernelCore;

/// <summary>A strided view of a matrix: a block or a transpose costs nothing.</summary>
internal readonly ref struct MatrixSpan<T>
    where T : unmanaged
{
    /// <summary>Row-major, with <paramref name="columns"/> values in a row and no gap.</summary>
    public MatrixSpan(ReadOnlySpan<T> values, int rows, int columns)
        : this(values, rows, columns, columns, 1)
    {
    }

    public MatrixSpan(ReadOnlySpan<T> values, int rows, int columns, int rowStride, int columnStride = 1)
    {
        // The loops behind this view check no bounds.
        if (rows > 0 && columns > 0)
            Guard.Room(values.Length, (rows - 1L) * rowStride + (columns - 1L) * columnStride + 1, nameof(values));
        Values = values;
        Rows = rows;
        Columns = columns;
        RowStride = rowStride;
        ColumnStride = columnStride;
    }

    /// <summary>Read-only here; the products write through it where it is their result.</summary>
    public ReadOnlySpan<T> Values { get; }

    public int Rows { get; }

    public int Columns { get; }

    public int RowStride { get; }

    public int ColumnStride { get; }

    public MatrixSpan<T> Transposed => new(Values, Columns, Rows, ColumnStride, RowStride);

    public MatrixSpan<T> Block(int row, int column, int rows, int columns)
    {
        bool isEmpty = rows == 0 || columns == 0;
        ReadOnlySpan<T> values = isEmpty ? [] : Values[(row * RowStride + column * ColumnStride)..];
        return new MatrixSpan<T>(values, rows, columns, RowStride, ColumnStride);
    }
}
