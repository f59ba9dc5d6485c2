using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Inverses of Cholesky factors. With L⁻ᵀ at hand, whitening is a plain product on the register tile.
/// </summary>
internal static class Triangular
{
    private const int SmallOrder = 64;

    /// <summary>L⁻ᵀ, upper triangular, from the lower triangle of <paramref name="lower"/>.</summary>
    public static Matrix InverseTranspose(MatrixSpan<double> lower, Workers workers) =>
        InPlace(Matrix.Copy(lower), workers);

    /// <summary>The same, written over the factor.</summary>
    public static Matrix InPlace(Matrix factor, Workers workers)
    {
        int half = (factor.Rows + 1) / 2;
        using var scratch = workers.Rent(Math.Max(half * half, SmallOrder * SmallOrder));
        Invert(factor, 0, factor.Rows, scratch.Values, workers);
        return factor;
    }

    /// <summary>
    /// The same by substitution, for a small block. It allocates nothing, and leaves the lower part as it was.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void InverseTranspose<T>(MatrixSpan<T> lower, Span<T> upper, int stride)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int order = lower.Rows;
        for (int i = 0; i < order; i++)
        {
            Span<T> solution = upper.Slice(i * stride, order);
            for (int j = i; j < order; j++)
            {
                ReadOnlySpan<T> row = lower.Values.Slice(j * lower.RowStride, j + 1);
                solution[j] = (j == i ? T.One : -Vectors.Dot(row[i..j], solution[i..j])) / row[j];
            }
        }
    }

    // For L = [A 0; B C], the corner of L⁻ᵀ is −A⁻ᵀ Bᵀ C⁻ᵀ.
    private static void Invert(Matrix matrix, int start, int order, double[] scratch, Workers workers)
    {
        MatrixSpan<double> all = matrix.View;
        if (order <= SmallOrder)
        {
            Matrix lower = Matrix.Copy(all.Block(start, start, order, order), scratch);
            InverseTranspose(lower.View, matrix.Values.AsSpan(start * matrix.Columns + start), matrix.Columns);
            for (int i = 0; i < order; i++)
                matrix.Row(start + i).Slice(start, i).Clear();
            return;
        }
        int first = order / 2, second = order - first, middle = start + first;
        Invert(matrix, start, first, scratch, workers);
        Invert(matrix, middle, second, scratch, workers);
        var partial = new MatrixSpan<double>(scratch, first, second);
        Dense.Multiply(
            all.Block(middle, start, second, first).Transposed, all.Block(middle, middle, second, second), partial,
            Update.Assign, workers, Structure.UpperRight);
        for (int i = start; i < middle; i++)
            matrix.Row(i).Slice(middle, second).Clear();
        for (int i = middle; i < start + order; i++)
            matrix.Row(i).Slice(start, first).Clear();
        MatrixSpan<double> corner = all.Block(start, middle, first, second);
        Dense.Multiply(all.Block(start, start, first, first), partial, corner, Update.Subtract, workers);
    }
}
