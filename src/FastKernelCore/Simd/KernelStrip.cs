using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// The fused inner loops: up to six rows against a run of panels. Both round alike, so a row equals its batch.
/// </summary>
internal static unsafe class KernelStrip<T, TVector, TLanes, TStep, TProfile>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<TVector, T>
    where TStep : struct, IStep
    where TProfile : struct, IProfile<T>
{
    /// <summary>Whether dot products stand for distances, as ‖x‖² + ‖c‖² − 2x·c.</summary>
    public static bool IsShortForm
    {
        [MethodImpl(Jit.Inline)]
        get => !TStep.Subtracts && typeof(TProfile) == typeof(GaussianProfile<T>);
    }

    /// <summary>One row against the centers from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Row<TSink>(TProfile profile, in Panels<T> centers, int first, int end, T* row, T norm, T* target)
        where TSink : struct, ISink => TLanes.HasManyRegisters
        ? RowInRegisters<TSink>(profile, centers, first, end, row, norm, target)
        : RowInStages<TSink>(profile, centers, first, end, row, norm, target);

    /// <summary>Adds one feature of one panel to its four sums.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddFeature(TVector x, T* line, ref TVector s0, ref TVector s1, ref TVector s2, ref TVector s3)
    {
        s0 = Add(s0, x, line, 0);
        s1 = Add(s1, x, line, 1);
        s2 = Add(s2, x, line, 2);
        s3 = Add(s3, x, line, 3);
    }

    /// <summary>
    /// Several rows through the tile. <paramref name="sums"/> has room for a tile and then one total per row.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void Rows<TSink>(
        TProfile profile, in Panels<T> centers, int first, int end, in Strip<T> strip, T* rowNorms,
        T* target, nint stride, TVector* sums)
        where TSink : struct, ISink
    {
        // Field by field: a block copy would wait for the caller's stores.
        var rows = new Strip<T>(strip.Start, strip.Rows, strip.RowStride, strip.Step) { Ahead = strip.Ahead };
        for (int center = first; center < end; center += 4 * TLanes.Count, target += 4 * TLanes.Count)
        {
            // The last panel skips its vectors of padding, whose sums only have to be finite.
            int vectors = Math.Min((end - center + TLanes.Count - 1) / TLanes.Count, 4);
            for (int v = vectors; v < 4; v++)
                sums[v] = sums[v + 4] = sums[v + 8] = sums[v + 12] = sums[v + 16] = sums[v + 20] = default;
            Tile<T, TVector, TLanes>.Compute<TStep>(
                rows, centers.Values + (nint)center * centers.Features, vectors, centers.Features, sums);
            FinishTile<TSink>(profile, sums, rows.Rows, rowNorms, centers.Norms + center, target, stride);

            // Each of the first panels prefetches one row of the next strip.
            if (center - first < (Blocking.TileRows - 1) * 4 * TLanes.Count)
                rows.Ahead += centers.Features;
        }
    }

    /// <summary>
    /// A panel's exp runs one panel late, so it has its inputs ready while the next panel's loads wait.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    private static T RowInRegisters<TSink>(
        TProfile profile, in Panels<T> centers, int first, int end, T* row, T norm, T* target)
        where TSink : struct, ISink
    {
        int width = 4 * TLanes.Count;
        nint features = centers.Features;
        T* panel = centers.Values + first * features, norms = centers.Norms + first, rowEnd = row + features;
        T* targetEnd = target + (end - first);
        TVector total = default, rowNorm = TLanes.Broadcast(norm);

        // The sums of the panel before. The last round has no panel of its own, and only finishes these.
        TVector d0 = default, d1 = default, d2 = default, d3 = default;
        for (T* at = target; at < targetEnd + width; at += width, norms += width)
        {
            TVector s0 = default, s1 = default, s2 = default, s3 = default;
            for (T* value = at < targetEnd ? row : rowEnd; value < rowEnd; value++, panel += width)
                AddFeature(TLanes.Broadcast(*value), panel, ref s0, ref s1, ref s2, ref s3);
            if (at > target)
                total = Finish<TSink>(profile, d0, d1, d2, d3, rowNorm, norms - width, at - width, total);
            (d0, d1, d2, d3) = (s0, s1, s2, s3);
        }
        return TLanes.Sum(total);
    }

    /// <summary>
    /// 16 registers do not hold both sums and their exp. So the sums of two panels, which are enough chains to keep the
    /// multipliers busy, pass through the stack.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    private static T RowInStages<TSink>(
        TProfile profile, in Panels<T> centers, int first, int end, T* row, T norm, T* target)
        where TSink : struct, ISink
    {
        int width = 4 * TLanes.Count;
        nint features = centers.Features;
        T* panel = centers.Values + first * features, norms = centers.Norms + first, rowEnd = row + features;
        T* targetEnd = target + (end - first);
        Unsafe.SkipInit(out InlineArray8<TVector> buffer);
        TVector* sums = (TVector*)&buffer;
        TVector total = default;
        while (target < targetEnd)
        {
            TVector s0 = default, s1 = default, s2 = default, s3 = default;
            TVector* last = sums;
            if (target + width < targetEnd)
            {
                TVector s4 = default, s5 = default, s6 = default, s7 = default;
                T* second = panel + features * width;
                for (T* value = row; value < rowEnd; value++, panel += width, second += width)
                {
                    TVector x = TLanes.Broadcast(*value);
                    AddFeature(x, panel, ref s0, ref s1, ref s2, ref s3);
                    AddFeature(x, second, ref s4, ref s5, ref s6, ref s7);
                }
                (sums[4], sums[5], sums[6], sums[7]) = (s4, s5, s6, s7);
                panel = second;
                last += 4;
            }
            else
            {
                for (T* value = row; value < rowEnd; value++, panel += width)
                    AddFeature(TLanes.Broadcast(*value), panel, ref s0, ref s1, ref s2, ref s3);
            }
            (sums[0], sums[1], sums[2], sums[3]) = (s0, s1, s2, s3);
            for (TVector* at = sums; at <= last; at += 4, target += width, norms += width)
            {
                total = Finish<TSink>(
                    profile, at[0], at[1], at[2], at[3], TLanes.Broadcast(norm), norms, target, total);
            }
        }
        return TLanes.Sum(total);
    }

    // The tile's step, written so that the JIT folds each load into the instruction that uses it.
    [MethodImpl(Jit.Inline)]
    private static TVector Add(TVector sum, TVector x, T* line, int vector)
    {
        if (!TStep.Subtracts)
            return TLanes.MultiplyAdd(x, ((TVector*)line)[vector], sum);
        TVector difference = TLanes.Subtract(x, ((TVector*)line)[vector]);
        return TLanes.MultiplyAdd(difference, difference, sum);
    }

    [MethodImpl(Jit.Loop)]
    private static void FinishTile<TSink>(
        TProfile profile, TVector* sums, int rows, T* rowNorms, T* norms, T* target, nint stride)
        where TSink : struct, ISink
    {
        TVector* totals = sums + Tile<T, TVector, TLanes>.Sums;
        for (nint row = 0; row < rows; row++, sums += 4, target += stride)
        {
            TVector total = TSink.Sums ? totals[row] : default;
            TVector rowNorm = IsShortForm ? TLanes.Broadcast(rowNorms[row]) : default;
            total = Finish<TSink>(profile, sums[0], sums[1], sums[2], sums[3], rowNorm, norms, target, total);
            if (TSink.Sums)
                totals[row] = total;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Finish<TSink>(
        TProfile profile, TVector s0, TVector s1, TVector s2, TVector s3, TVector rowNorm, T* norms, T* target,
        TVector total)
        where TSink : struct, ISink
    {
        if (IsShortForm)
        {
            s0 = Distance(s0, rowNorm, norms);
            s1 = Distance(s1, rowNorm, norms + TLanes.Count);
            s2 = Distance(s2, rowNorm, norms + 2 * TLanes.Count);
            s3 = Distance(s3, rowNorm, norms + 3 * TLanes.Count);
        }
        profile.Apply<TVector, TLanes>(ref s0, ref s1, ref s2, ref s3);
        total = Deliver<TSink>(s0, target, total);
        total = Deliver<TSink>(s1, target + TLanes.Count, total);
        total = Deliver<TSink>(s2, target + 2 * TLanes.Count, total);
        return Deliver<TSink>(s3, target + 3 * TLanes.Count, total);
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Distance(TVector product, TVector rowNorm, T* norms) =>
        TLanes.Max(TLanes.Subtract(TLanes.Add(rowNorm, TLanes.Load(norms)), TLanes.Add(product, product)), default);

    [MethodImpl(Jit.Inline)]
    private static TVector Deliver<TSink>(TVector value, T* target, TVector total)
        where TSink : struct, ISink
    {
        if (TSink.Sums)
            return TLanes.MultiplyAdd(value, TLanes.Load(target), total);
        TLanes.Store(value, target);
        return total;
    }
}
