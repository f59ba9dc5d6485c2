using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// The steps of dsyevd, on the register tile: reduce to tridiagonal form, divide and conquer, and transform back.
/// </summary>
internal static class ManagedEigensolver
{
    /// <summary>
    /// From a finite lower triangle, row i becomes the unit eigenvector of values[i], and values descend.
    /// </summary>
    public static void Solve(Matrix matrix, Span<double> values, Workers workers)
    {
        int order = matrix.Rows;
        int exponent = Normalize(matrix);
        var form = TridiagonalForm.Reduce(matrix, workers);
        using var memory = workers.Rent(order * order);
        var vectors = new Matrix(memory.Values, order, order);
        double[] found = DivideAndConquer.Solve(form.Diagonal, form.OffDiagonal, vectors, workers);
        form.TransformBack(vectors, workers);

        int[] ascending = [.. Enumerable.Range(0, order)];
        Array.Sort(found, ascending);
        for (int i = 0; i < order; i++)
        {
            values[i] = Math.ScaleB(found[^(i + 1)], exponent);
            vectors.Row(ascending[^(i + 1)]).CopyTo(matrix.Row(i));
        }
    }

    /// <summary>
    /// Divides by the power of two that brings the largest entry near 1, so that no square overflows.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static int Normalize(Matrix matrix)
    {
        double largest = 0;
        for (int i = 0; i < matrix.Rows; i++)
        {
            foreach (double entry in matrix.Row(i)[..(i + 1)])
                largest = double.MaxNative(largest, Math.Abs(entry));
        }
        int exponent = largest > 0 ? Math.Clamp(Math.ILogB(largest), -1022, 1022) : 0;
        for (int i = 0; i < matrix.Rows; i++)
        {
            Vectors.Scale(matrix.Row(i)[..(i + 1)], Math.ScaleB(1, -exponent));
            matrix.Row(i)[(i + 1)..].Clear();
        }
        return exponent;
    }
}
