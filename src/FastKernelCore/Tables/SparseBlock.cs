namespace FastKernelCore;

/// <summary>Many columns of numbers that are mostly 0, in compressed sparse rows.</summary>
/// <param name="name">The block's.</param>
/// <param name="width">The number of its columns.</param>
/// <param name="starts">Where each row's cells start, and then their total.</param>
/// <param name="indices">Each cell's column, from 0 and rising within a row.</param>
/// <param name="values">Each cell's value: finite, or NaN for a gap.</param>
internal sealed class SparseBlock(string name, int width, int[] starts, int[] indices, double[] values)
    : TableColumn(name, starts.Length - 1)
{
    /// <summary>The cells that are stored.</summary>
    public int Cells => starts[^1];

    /// <summary>The names of its columns, if a file gave them any.</summary>
    public string[]? Names { get; init; }

    public Declaration?[]? Declarations { get; init; }

    public override int Width => width;

    public ReadOnlySpan<int> IndicesOf(int row) => indices.AsSpan(starts[row]..starts[row + 1]);

    public ReadOnlySpan<double> ValuesOf(int row) => values.AsSpan(starts[row]..starts[row + 1]);

    public double ValueAt(int row, int column) =>
        IndicesOf(row).BinarySearch(column) is >= 0 and int place ? ValuesOf(row)[place] : 0;

    /// <summary>The cells that are NaN, row by row.</summary>
    public IEnumerable<(int Row, int Column)> Gaps()
    {
        for (int row = 0; row < Count; row++)
        {
            for (int i = starts[row]; i < starts[row + 1]; i++)
            {
                if (double.IsNaN(values[i]))
                    yield return (row, indices[i]);
            }
        }
    }

    internal override TableColumn Gather(int[] rows)
    {
        int[] newStarts = new int[rows.Length + 1];
        for (int i = 0; i < rows.Length; i++)
            newStarts[i + 1] = checked(newStarts[i] + IndicesOf(rows[i]).Length);

        int[] newIndices = new int[newStarts[^1]];
        double[] newValues = new double[newStarts[^1]];
        for (int i = 0; i < rows.Length; i++)
        {
            IndicesOf(rows[i]).CopyTo(newIndices.AsSpan(newStarts[i]));
            ValuesOf(rows[i]).CopyTo(newValues.AsSpan(newStarts[i]));
        }
        return new SparseBlock(Name, width, newStarts, newIndices, newValues)
        {
            Names = Names,
            Declarations = Declarations,
        };
    }
}
