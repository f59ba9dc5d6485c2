using System.Numerics.Tensors;

namespace FastKernelCore.Benchmarks;

internal readonly struct TensorLoops : IBaseline
{
    public static void KernelRow(
        ReadOnlySpan<double> row, ReadOnlySpan<double> centers, double gamma, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            double distance = TensorPrimitives.Distance(row, centers.Slice(i * row.Length, row.Length));
            values[i] = -gamma * distance * distance;
        }
        TensorPrimitives.Exp(values, values);
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        left.IsEmpty ? 0 : TensorPrimitives.Dot(left, right);
}
