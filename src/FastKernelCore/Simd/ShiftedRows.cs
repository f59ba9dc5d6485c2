using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Readies rows for the short form of the distance.</summary>
internal static unsafe class ShiftedRows<T, TVector, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<TVector, T>
{
    /// <summary>Points the strip at a shifted copy of itself, and fills in its squared norms when asked.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Prepare(ref Strip<T> strip, T* shift, T* copy, T* norms, bool computeNorms)
    {
        nint features = strip.RowStride, rows = strip.Rows;
        for (nint row = 0; row < rows; row++)
        {
            T* from = strip.Start + row * features, to = copy + row * features;
            nint j = 0;
            for (; j + TLanes.Count <= features; j += TLanes.Count)
                TLanes.Store(TLanes.Subtract(TLanes.Load(from + j), TLanes.Load(shift + j)), to + j);
            for (; j < features; j++)
                to[j] = from[j] - shift[j];
        }
        strip.Start = copy;
        if (computeNorms)
            Norms(copy, features, rows, norms);
        for (nint row = 0; row < rows; row++)
        {
            // An infinite norm already says "infinitely far"; an infinite dot product beside it would make that NaN.
            if (!T.IsFinite(norms[row]))
                new Span<T>(copy + row * features, (int)features).Clear();
        }
    }

    // The same chain as the tile's dot product; all rows in step to hide its latency. A short strip repeats its last
    // row.
    [MethodImpl(Jit.Loop)]
    private static void Norms(T* a0, nint features, nint rows, T* norms)
    {
        T* a1 = rows > 1 ? a0 + features : a0;
        T* a2 = rows > 2 ? a1 + features : a1;
        T* a3 = rows > 3 ? a2 + features : a2;
        T* a4 = rows > 4 ? a3 + features : a3;
        T* a5 = rows > 5 ? a4 + features : a4;
        T n0 = T.Zero, n1 = T.Zero, n2 = T.Zero, n3 = T.Zero, n4 = T.Zero, n5 = T.Zero;
        for (nint j = 0; j < features; j++)
        {
            (n0, n1, n2) = (AddSquare(n0, a0[j]), AddSquare(n1, a1[j]), AddSquare(n2, a2[j]));
            (n3, n4, n5) = (AddSquare(n3, a3[j]), AddSquare(n4, a4[j]), AddSquare(n5, a5[j]));
        }
        (norms[0], norms[1], norms[2], norms[3], norms[4], norms[5]) = (n0, n1, n2, n3, n4, n5);
    }

    [MethodImpl(Jit.Inline)]
    private static T AddSquare(T sum, T value) => T.MultiplyAddEstimate(value, value, sum);
}
