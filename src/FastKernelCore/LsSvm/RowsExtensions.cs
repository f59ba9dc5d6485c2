using System.Runtime.CompilerServices;

namespace FastKernelCore;

internal static class RowsExtensions
{
    /// <summary>A copy of one column's values.</summary>
    [MethodImpl(Jit.Hot)]
    public static double[] Column(this Rows rows, int column)
    {
        double[] values = new double[rows.Count];
        ReadOnlySpan<double> all = rows.Values.Span;
        for (int i = 0; i < values.Length; i++)
            values[i] = all[i * rows.Columns + column];
        return values;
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
