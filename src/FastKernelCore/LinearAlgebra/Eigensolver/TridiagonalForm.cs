using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>T = QᵀAQ, where Q is a product of reflections I − τvvᵀ.</summary>
/// <param name="Reflectors">
/// A's own memory. Row i holds the v that cleared it, which is 1 at i − 1 and 0 from there on.
/// </param>
/// <param name="Scales">Each row's τ.</param>
/// <param name="Diagonal">Of T.</param>
/// <param name="OffDiagonal">Entry i joins rows i − 1 and i.</param>
internal sealed record TridiagonalForm(Matrix Reflectors, double[] Scales, double[] Diagonal, double[] OffDiagonal)
{
    /// <summary>Reflections that enter the matrix together. More would make each of them slower to find.</summary>
    private const int Panel = 32;

    /// <summary>Reflections that are applied to the eigenvectors together.</summary>
    private const int BackPanel = 96;

    /// <summary>
    /// A sum of squares that counts as 0 beside entries near 1. Far smaller ones would have lost digits.
    /// </summary>
    private const double Negligible = 1e-200;

    /// <summary>Reduces a lower triangle whose largest entries are near 1, from its last row up.</summary>
    public static TridiagonalForm Reduce(Matrix matrix, Workers workers)
    {
        int order = matrix.Rows;
        var form = new TridiagonalForm(matrix, new double[order], new double[order], new double[order]);

        // V, W and V again, so that VᵀW + WᵀV is one product.
        using var memory = workers.Rent(3 * Panel * order);
        var stack = new Matrix(memory.Values, 3 * Panel, order);
        for (int end = order; end > 0; end -= Panel)
        {
            int rest = Math.Max(end - Panel, 0);
            for (int done = 0; done < end - rest; done++)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                form.ClearRow(end - 1 - done, stack, done);
            }
            stack.Set(2 * Panel, 0, stack.View.Block(0, 0, Panel, rest));
            Dense.Multiply(
                stack.View.Block(0, 0, 2 * Panel, rest).Transposed, stack.View.Block(Panel, 0, 2 * Panel, rest),
                matrix.View.Block(0, 0, rest, rest), Update.Subtract, workers, Structure.LowerResult);
        }
        return form;
    }

    /// <summary>Turns eigenvectors of T, one a row, into those of A.</summary>
    public void TransformBack(Matrix vectors, Workers workers)
    {
        int order = Reflectors.Rows;
        using var first = workers.Rent(BackPanel * order);
        using var second = workers.Rent(BackPanel * order);
        for (int top = 0; top < order; top += BackPanel)
        {
            int count = Math.Min(BackPanel, order - top), length = top + count;
            MatrixSpan<double> reflectors = Reflectors.View.Block(top, 0, count, length);
            MatrixSpan<double> reached = vectors.View.Block(0, 0, order, length);
            MatrixSpan<double> mixed = new(first.Values, count, length), shares = new(second.Values, order, count);
            Dense.Multiply(Joined(reflectors, top, workers).Transposed, reflectors, mixed, Update.Assign, workers);
            Dense.Multiply(reached, reflectors.Transposed, shares, Update.Assign, workers);
            Dense.Multiply(shares, mixed, reached, Update.Subtract, workers);
        }
    }

    /// <summary>The lower triangular J with which these reflections, in order, make I − VᵀJᵀV.</summary>
    private Matrix Joined(MatrixSpan<double> reflectors, int top, Workers workers)
    {
        Matrix overlaps = Dense.Multiply(reflectors, reflectors.Transposed, workers, Structure.LowerResult);
        var joined = new Matrix(reflectors.Rows, reflectors.Rows);
        for (int j = 0; j < joined.Rows; j++)
        {
            double scale = Scales[top + j];
            joined[j, j] = scale;
            for (int k = 0; k < j; k++)
                Vectors.AddScaled(joined.Row(j)[..(k + 1)], -scale * overlaps[j, k], joined.Row(k));
        }
        return joined;
    }

    /// <summary>
    /// Finds the reflection of one row, and the w with which it subtracts vwᵀ + wvᵀ from the rows above. The matrix
    /// has not yet had that of the <paramref name="done"/> pairs in <paramref name="stack"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void ClearRow(int i, Matrix stack, int done)
    {
        Span<double> row = Reflectors.Row(i)[..(i + 1)], v = row[..i], w = stack.Row(Panel + done)[..i];
        for (int p = 0; p < done; p++)
        {
            Vectors.AddScaled(row, -stack[p, i], stack.Row(Panel + p));
            Vectors.AddScaled(row, -stack[Panel + p, i], stack.Row(p));
        }
        Diagonal[i] = row[i];
        Reflectors.Row(i)[i..].Clear();
        if (i == 0)
            return;
        double last = v[^1];
        double others = Vectors.Dot<double>(v[..^1], v);
        OffDiagonal[i] = last;
        w.Clear();
        if (others > Negligible)
        {
            double kept = -Math.CopySign(Math.Sqrt(others + last * last), last);
            double scale = (kept - last) / kept;
            OffDiagonal[i] = kept;
            Scales[i] = scale;
            Vectors.Scale(v, 1 / (last - kept));
            v[^1] = 1;
            SymmetricTimesVector.Add(Reflectors, v, w);
            for (int p = 0; p < done; p++)
            {
                Vectors.AddScaled(w, -Vectors.Dot<double>(v, stack.Row(p)), stack.Row(Panel + p));
                Vectors.AddScaled(w, -Vectors.Dot<double>(v, stack.Row(Panel + p)), stack.Row(p));
            }
            Vectors.Scale(w, scale);
            Vectors.AddScaled(w, -scale / 2 * Vectors.Dot<double>(v, w), v);
        }
        v.CopyTo(stack.Row(done));
    }
}
