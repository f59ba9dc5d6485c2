namespace FastKernelCore.Benchmarks;

internal readonly struct ScalarLoops : IBaseline
{
    public static void KernelRow(
        ReadOnlySpan<double> row, ReadOnlySpan<double> centers, double gamma, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            ReadOnlySpan<double> center = centers.Slice(i * row.Length, row.Length);
            double squared = 0;
            for (int j = 0; j < row.Length; j++)
                squared += (row[j] - center[j]) * (row[j] - center[j]);
            values[i] = Math.Exp(-gamma * squared);
        }
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }
}
