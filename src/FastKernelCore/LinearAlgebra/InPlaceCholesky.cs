using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A Cholesky factor that is kept for many solves. Unlike dposv's, it is made on all cores and with no second matrix.
/// </summary>
/// <remarks>Blocks are solved by substitution. Multiplying by their inverses would lose digits at high costs.</remarks>
internal static class InPlaceCholesky
{
    private const int Width = 128;

    /// <summary>Up to here, a product is not worth packing for.</summary>
    private const int FewRows = 2 * Blocking.TileRows, FewSides = 3;

    /// <summary>The columns of a band that one thread finishes, in its L2 cache.</summary>
    private const int PieceColumns = 256;

    /// <summary>
    /// Replaces the lower triangle with its factor, a band of columns at a time; false if there is none.
    /// </summary>
    public static bool TryFactor(Matrix matrix, Workers workers)
    {
        int order = matrix.Rows;
        using var pooled = workers.Rent(order * Width);
        for (int first = 0; first < order; first += Width)
        {
            int width = Math.Min(Width, order - first), height = order - first;
            MatrixSpan<double> all = matrix.View, columns = all.Block(first, first, height, width);
            MatrixSpan<double> known = all.Block(first, 0, height, first);
            if (first > 0)
                Dense.Multiply(known, known.Block(0, 0, width, first).Transposed, columns, Update.Subtract, workers);

            // Transposed, each step of the substitution runs along a row.
            Matrix band = Matrix.Copy(columns.Transposed, pooled.Values);
            if (!Eliminate(band, 0, width, 0, width, workers.Serial))
                return false;
            void EliminateBeside(int start, int length) =>
                Eliminate(band, 0, width, width + start, width + start + length, workers.Serial);

            workers.ForFlops((double)width * width * height).ForBlocks(height - width, PieceColumns, EliminateBeside);
            matrix.Set(first, first, band.Transposed);
        }
        return true;
    }

    /// <summary>Replaces b with the solution of LLᵀx = b.</summary>
    public static void Solve(Matrix factor, Span<double> values)
    {
        Forward(factor, 0, values);
        Backward(factor, 0, values);
    }

    /// <summary>The same for each row of <paramref name="sides"/>.</summary>
    public static void Solve(Matrix factor, Matrix sides, Workers workers)
    {
        int order = factor.Rows, count = sides.Rows, band = count <= FewSides ? order : Width;
        MatrixSpan<double> lower = factor.View, known = sides.View;
        for (int first = 0; first < order; first += band)
        {
            int width = Math.Min(band, order - first);
            Dense.Multiply(
                known.Block(0, 0, count, first), lower.Block(first, 0, width, first).Transposed,
                known.Block(0, first, count, width), Update.Subtract, workers);
            for (int side = 0; side < count; side++)
                Forward(factor, first, sides.Row(side).Slice(first, width));
        }
        for (int end = order; end > 0; end -= band)
        {
            int width = Math.Min(band, end), first = end - width;
            for (int side = 0; side < count; side++)
                Backward(factor, first, sides.Row(side).Slice(first, width));
            MatrixSpan<double> solved = known.Block(0, first, count, width), unsolved = known.Block(0, 0, count, first);
            Dense.Multiply(solved, lower.Block(first, 0, width, first), unsolved, Update.Subtract, workers);
        }
    }

    /// <summary>
    /// Turns some rows of a band into rows of Lᵀ, from column <paramref name="left"/> up to <paramref name="right"/>.
    /// That is first the band's diagonal block, and then any columns beside it.
    /// </summary>
    private static bool Eliminate(Matrix band, int top, int bottom, int left, int right, Workers workers)
    {
        if (bottom - top <= FewRows)
            return Substitute(band, top, bottom, left, right);
        int middle = top + Blocking.Blocks((bottom - top) / 2, Blocking.TileRows) * Blocking.TileRows;
        if (!Eliminate(band, top, middle, left, right, workers))
            return false;
        int from = Math.Max(left, middle);
        MatrixSpan<double> all = band.View;
        MatrixSpan<double> multipliers = all.Block(top, middle, middle - top, bottom - middle).Transposed;
        MatrixSpan<double> finished = all.Block(top, from, middle - top, right - from);
        MatrixSpan<double> pending = all.Block(middle, from, bottom - middle, right - from);
        Dense.Multiply(multipliers, finished, pending, Update.Subtract, workers);
        return Eliminate(band, middle, bottom, left, right, workers);
    }

    [MethodImpl(Jit.Hot)]
    private static bool Substitute(Matrix band, int top, int bottom, int left, int right)
    {
        for (int i = top; i < bottom; i++)
        {
            int from = Math.Max(left, i);
            Span<double> row = band.Row(i)[from..right];
            for (int k = top; k < i; k++)
                Vectors.AddScaled(row, -band[k, i], band.Row(k)[from..]);
            if (from == i)
            {
                if (!(row[0] > 0))
                    return false;
                row[0] = Math.Sqrt(row[0]);
                row = row[1..];
            }
            Vectors.Scale(row, 1 / band[i, i]);
        }
        return true;
    }

    /// <summary>Solves with the diagonal block of L that starts at <paramref name="first"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Forward(Matrix factor, int first, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            ReadOnlySpan<double> row = factor.Row(first + i)[first..];
            values[i] = (values[i] - Vectors.Dot(values[..i], row)) / row[i];
        }
    }

    /// <summary>The same with its transpose.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Backward(Matrix factor, int first, Span<double> values)
    {
        for (int i = values.Length - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = factor.Row(first + i)[first..];
            values[i] /= row[i];
            Vectors.AddScaled(values[..i], -values[i], row);
        }
    }
}
