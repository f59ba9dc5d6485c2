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
}
