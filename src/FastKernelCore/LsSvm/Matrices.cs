namespace FastKernelCore;

internal static class Matrices
{
    public static Matrix Identity(int order)
    {
        var identity = new Matrix(order, order);
        for (int i = 0; i < order; i++)
            identity[i, i] = 1;
        return identity;
    }

    /// <summary>A copy of some rows of a matrix, which may have no columns.</summary>
    public static Matrix GatherRows(this Matrix matrix, int[] rows)
    {
        var gathered = new Matrix(rows.Length, matrix.Columns);
        for (int i = 0; i < rows.Length; i++)
            matrix.Row(rows[i]).CopyTo(gathered.Row(i));
        return gathered;
    }
}
