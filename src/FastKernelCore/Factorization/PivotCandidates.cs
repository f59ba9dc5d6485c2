using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The rows among which one pass of the Cholesky factorization seeks its pivots.</summary>
internal static class PivotCandidates
{
    /// <summary>The greedy order: the larger residual, then the lower row.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool Precedes<T>(T residual, int row, T otherResidual, int otherRow)
        where T : unmanaged, IFloatingPointIeee754<T> =>
            residual > otherResidual || (residual == otherResidual && row < otherRow);

    /// <summary>
    /// Finds the leading rows above the noise; <paramref name="heap"/> has one more place, for the best row left out.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int Largest<T>(ReadOnlySpan<T> residuals, T noise, Span<int> heap, out int bestOutside)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int count = 0, row = 0;
        for (; row < residuals.Length && count < heap.Length; row++)
        {
            if (residuals[row] > noise)
                heap[count++] = row;
        }
        bestOutside = -1;
        if (count < heap.Length)
            return count;

        for (int i = count / 2; i >= 0; i--)
            Sink(residuals, heap, i);
        T threshold = residuals[heap[0]];
        for (; row < residuals.Length; row++)
        {
            if (residuals[row] <= threshold)
                continue;
            heap[0] = row;
            Sink(residuals, heap, 0);
            threshold = residuals[heap[0]];
        }
        bestOutside = heap[0];
        heap[0] = heap[^1];
        return count - 1;
    }

    /// <summary>Draws rows independently, in proportion to their residuals.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Draw<T>(ReadOnlySpan<T> residuals, T noise, Span<int> rows, ref SeededRandom random)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double total = 0;
        foreach (T residual in residuals)
            total += residual > noise ? double.CreateTruncating(residual) : 0;

        // Rising uniform values, from exponential gaps, are all placed in one walk. Shuffling makes them independent
        // again.
        Span<double> marks = stackalloc double[rows.Length];
        double end = 0, reached = 0;
        for (int i = 0; i < marks.Length; i++)
        {
            end -= Math.Log(1 - random.NextDouble());
            marks[i] = end;
        }
        double scale = total / (end - Math.Log(1 - random.NextDouble()));
        int count = 0;
        for (int row = 0; row < residuals.Length && count < rows.Length; row++)
        {
            if (!(residuals[row] > noise))
                continue;
            reached += double.CreateTruncating(residuals[row]);
            for (; count < rows.Length && marks[count] * scale <= reached; count++)
            {
                int place = random.Next(count + 1);
                rows[count] = rows[place];
                rows[place] = row;
            }
        }
        return count;
    }

    // The heap keeps its last-ranked row on top.
    [MethodImpl(Jit.Hot)]
    private static void Sink<T>(ReadOnlySpan<T> residuals, Span<int> heap, int place)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int row = heap[place];
        while (2 * place + 1 < heap.Length)
        {
            int child = 2 * place + 1;
            int other = Math.Min(child + 1, heap.Length - 1);
            if (Precedes(residuals[heap[child]], heap[child], residuals[heap[other]], heap[other]))
                child++;
            if (!Precedes(residuals[row], row, residuals[heap[child]], heap[child]))
                break;
            heap[place] = heap[child];
            place = child;
        }
        heap[place] = row;
    }
}
