namespace FastKernelCore;

/// <summary>One column of numbers, by the rows in which it is not 0.</summary>
/// <param name="Input">Its place in a compact row.</param>
/// <param name="Rows">Rising; null for every row.</param>
/// <param name="Values">One for each of those.</param>
internal sealed record SparseColumn(int Input, int[]? Rows, double[] Values)
{
    /// <summary>The columns of a block that have any cell.</summary>
    public static SparseColumn[] Of(SparseBlock block, int firstInput)
    {
        int[] counts = new int[block.Width], filled = new int[block.Width];
        for (int row = 0; row < block.Count; row++)
        {
            foreach (int index in block.IndicesOf(row))
                counts[index]++;
        }

        SparseColumn?[] columns = [.. counts.Select((count, index) =>
            count == 0 ? null : new SparseColumn(firstInput + index, new int[count], new double[count]))];
        for (int row = 0; row < block.Count; row++)
        {
            ReadOnlySpan<int> indices = block.IndicesOf(row);
            ReadOnlySpan<double> values = block.ValuesOf(row);
            for (int cell = 0; cell < indices.Length; cell++)
            {
                SparseColumn column = columns[indices[cell]]!;
                int place = filled[indices[cell]];
                filled[indices[cell]]++;
                column.Rows![place] = row;
                column.Values[place] = values[cell];
            }
        }
        return [.. columns.OfType<SparseColumn>()];
    }

    public double[] ToDense(int rows)
    {
        if (Rows is null)
            return Values;
        double[] dense = new double[rows];
        foreach ((int cell, int row) in Rows.Index())
            dense[row] = Values[cell];
        return dense;
    }
}
