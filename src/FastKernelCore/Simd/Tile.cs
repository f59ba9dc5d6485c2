using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace FastKernelCore;

/// <summary>
/// The register tile behind kernel matrices, many-output scoring, the Cholesky update and every matrix product.
/// </summary>
internal static unsafe class Tile<T, TVector, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<TVector, T>
{
    public const int Sums = Blocking.TileRows * Blocking.PanelVectors;

    private interface ISize
    {
        static abstract int Value { get; }
    }

    /// <summary>
    /// sums[row × 4 + v] = Σₖ step(left[row, k], panel[k, v]) for the first <paramref name="vectors"/> vectors of
    /// the panel. Each sum is one chain in the order of k, so its rounding does not depend on the tile's shape.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void Compute<TStep>(in Strip<T> left, T* panel, int vectors, nint depth, TVector* sums)
        where TStep : struct, IStep
    {
        if (left.Rows == 1)
        {
            Dispatch<TStep, One>(left, panel, vectors, depth, sums);
        }
        else if (TLanes.HasManyRegisters || vectors <= 2)
        {
            Dispatch<TStep, Six>(left, panel, vectors, depth, sums);
        }
        else
        {
            Run<TStep, Six, Two>(left, panel, depth, sums);
            Dispatch<TStep, Six>(left, panel + 2 * TLanes.Count, vectors - 2, depth, sums + 2);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static TVector Add<TStep>(TVector sum, TVector a, TVector b)
        where TStep : struct, IStep
    {
        if (!TStep.Subtracts)
            return TLanes.MultiplyAdd(a, b, sum);
        TVector difference = TLanes.Subtract(a, b);
        return TLanes.MultiplyAdd(difference, difference, sum);
    }

    [MethodImpl(Jit.Inline)]
    private static void Dispatch<TStep, TRows>(in Strip<T> left, T* panel, int vectors, nint depth, TVector* sums)
        where TStep : struct, IStep
        where TRows : struct, ISize
    {
        if (vectors == 4)
            Run<TStep, TRows, Four>(left, panel, depth, sums);
        else if (vectors == 2)
            Run<TStep, TRows, Two>(left, panel, depth, sums);
        else if (vectors == 3)
            Run<TStep, TRows, Three>(left, panel, depth, sums);
        else
            Run<TStep, TRows, One>(left, panel, depth, sums);
    }

    // The sums are separate locals because only locals are certain to stay in registers.
    [MethodImpl(Jit.Loop)]
    private static void Run<TStep, TRows, TVectors>(in Strip<T> left, T* panel, nint depth, TVector* sums)
        where TStep : struct, IStep
        where TRows : struct, ISize
        where TVectors : struct, ISize
    {
        // A short strip repeats its last row, so that nothing is read past it.
        nint stride = left.RowStride, step = left.Step;
        int rows = left.Rows;
        T* a0 = left.Start, a1 = a0 + stride, ahead = left.Ahead;
        T* a2 = rows > 2 ? a1 + stride : a1, a3 = rows > 3 ? a2 + stride : a2;
        T* a4 = rows > 4 ? a3 + stride : a3, a5 = rows > 5 ? a4 + stride : a4;
        TVector s00 = default, s01 = default, s02 = default, s03 = default;
        TVector s10 = default, s11 = default, s12 = default, s13 = default;
        TVector s20 = default, s21 = default, s22 = default, s23 = default;
        TVector s30 = default, s31 = default, s32 = default, s33 = default;
        TVector s40 = default, s41 = default, s42 = default, s43 = default;
        TVector s50 = default, s51 = default, s52 = default, s53 = default;
        for (nint k = 0, end = depth * step; k < end; k += step, panel += Blocking.PanelVectors * TLanes.Count)
        {
            TVector b0 = TLanes.Load(panel);
            TVector b1 = TVectors.Value > 1 ? TLanes.Load(panel + TLanes.Count) : default;
            TVector b2 = TVectors.Value > 2 ? TLanes.Load(panel + 2 * TLanes.Count) : default;
            TVector b3 = TVectors.Value > 3 ? TLanes.Load(panel + 3 * TLanes.Count) : default;
            AddRow<TStep, TVectors>(a0 + k, b0, b1, b2, b3, ref s00, ref s01, ref s02, ref s03);
            if (TRows.Value == 1)
                continue;
            if (Sse.IsSupported && typeof(TStep) == typeof(ProductStep))
                Sse.Prefetch1(ahead + k);

            // Eight steps use up one cache line of each row, and each of them asks for another row's.
            if (Sse.IsSupported && typeof(TStep) == typeof(StreamingStep))
                Sse.Prefetch1(ahead + k + (k & 7) * stride);
            AddRow<TStep, TVectors>(a1 + k, b0, b1, b2, b3, ref s10, ref s11, ref s12, ref s13);
            AddRow<TStep, TVectors>(a2 + k, b0, b1, b2, b3, ref s20, ref s21, ref s22, ref s23);
            AddRow<TStep, TVectors>(a3 + k, b0, b1, b2, b3, ref s30, ref s31, ref s32, ref s33);
            AddRow<TStep, TVectors>(a4 + k, b0, b1, b2, b3, ref s40, ref s41, ref s42, ref s43);
            AddRow<TStep, TVectors>(a5 + k, b0, b1, b2, b3, ref s50, ref s51, ref s52, ref s53);
        }
        StoreRow<TVectors>(sums, s00, s01, s02, s03);
        if (TRows.Value == 1)
            return;
        StoreRow<TVectors>(sums + 4, s10, s11, s12, s13);
        StoreRow<TVectors>(sums + 8, s20, s21, s22, s23);
        StoreRow<TVectors>(sums + 12, s30, s31, s32, s33);
        StoreRow<TVectors>(sums + 16, s40, s41, s42, s43);
        StoreRow<TVectors>(sums + 20, s50, s51, s52, s53);
    }

    [MethodImpl(Jit.Inline)]
    private static void AddRow<TStep, TVectors>(
        T* left, TVector b0, TVector b1, TVector b2, TVector b3,
        ref TVector s0, ref TVector s1, ref TVector s2, ref TVector s3)
        where TStep : struct, IStep
        where TVectors : struct, ISize
    {
        TVector a = TStep.LoadsVectors ? TLanes.Load(left) : TLanes.Broadcast(*left);
        s0 = Add<TStep>(s0, a, b0);
        if (TVectors.Value > 1)
            s1 = Add<TStep>(s1, a, b1);
        if (TVectors.Value > 2)
            s2 = Add<TStep>(s2, a, b2);
        if (TVectors.Value > 3)
            s3 = Add<TStep>(s3, a, b3);
    }

    [MethodImpl(Jit.Inline)]
    private static void StoreRow<TVectors>(TVector* sums, TVector s0, TVector s1, TVector s2, TVector s3)
        where TVectors : struct, ISize
    {
        sums[0] = s0;
        if (TVectors.Value > 1)
            sums[1] = s1;
        if (TVectors.Value > 2)
            sums[2] = s2;
        if (TVectors.Value > 3)
            sums[3] = s3;
    }

    private readonly struct One : ISize
    {
        public static int Value => 1;
    }

    private readonly struct Two : ISize
    {
        public static int Value => 2;
    }

    private readonly struct Three : ISize
    {
        public static int Value => 3;
    }

    private readonly struct Four : ISize
    {
        public static int Value => 4;
    }

    private readonly struct Six : ISize
    {
        public static int Value => 6;
    }
}
