using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A Cholesky factor that is kept for many solves. Unlike dposv's, it is made on all cores and with no second matrix.
/// </summary>
internal static class InPlaceCholesky
{
    private const int Width = 128;

    /// <summary>Replaces the lower triangle with its factor, a band of columns at a time; false if there is none.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool TryFactor(Matrix matrix, Workers workers)
    {
        int order = matrix.Rows;
        using var pooled = new PooledArray(order * Width);
        double[] band = pooled.Values;
        for (int first = 0; first < order; first += Width)
        {
            int width = Math.Min(Width, order - first), below = order - first - width;
            MatrixSpan<double> all = matrix.View;
            Dense.Multiply(
                all.Block(first, 0, order - first, first), all.Block(first, 0, width, first).Transposed,
                all.Block(first, first, order - first, width), Update.Subtract, workers);
            for (int i = 0; i < width; i++)
            {
                Span<double> row = matrix.Row(first + i)[first..];
                for (int j = 0; j <= i; j++)
                {
                    ReadOnlySpan<double> above = matrix.Row(first + j)[first..];
                    double left = row[j] - Vectors.Dot(row[..j], above);
                    if (j == i && !(left > 0))
                        return false;
                    row[j] = j < i ? left / above[j] : Math.Sqrt(left);
                }
            }
            Matrix.Copy(all.Block(first + width, first, below, width), band);
            Dense.Multiply(
                new MatrixSpan<double>(band, below, width),
                Triangular.InverseTranspose(all.Block(first, first, width, width), workers),
                all.Block(first + width, first, below, width), Update.Assign, workers, Structure.UpperRight);
        }
        return true;
    }

    /// <summary>Replaces b with the solution of LLᵀx = b.</summary>
    public static void Solve(Matrix factor, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = (values[i] - Vectors.Dot<double>(values[..i], factor.Row(i))) / factor[i, i];
        for (int i = values.Length - 1; i >= 0; i--)
            Vectors.AddScaled<double>(values[..i], -(values[i] /= factor[i, i]), factor.Row(i));
    }
}
