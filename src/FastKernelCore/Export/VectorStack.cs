namespace FastKernelCore;

/// <summary>The vectors of some columns, one below the other.</summary>
internal sealed class VectorStack
{
    public VectorStack(IReadOnlyList<ColumnVectors> columns)
    {
        Vectors = new Matrix(columns.Sum(column => column.Values.Rows), columns[0].Values.Columns);
        Starts = new int[columns.Count];
        Gaps = new int[columns.Count];
        int row = 0;
        foreach ((int t, ColumnVectors column) in columns.Index())
        {
            Vectors.Set(row, 0, column.Values);
            Starts[t] = row;
            row += column.Values.Rows;
            Gaps[t] = row - 1;
        }
    }

    public Matrix Vectors { get; }

    /// <summary>Each column's first row.</summary>
    public int[] Starts { get; }

    /// <summary>Each column's last row, which is that of a gap.</summary>
    public int[] Gaps { get; }
}
