using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Where kernel values go.</summary>
internal interface ISink
{
    /// <summary>Into a sum weighted by the values at the target, instead of into the target.</summary>
    static abstract bool Sums { get; }
}

internal readonly struct StoreSink : ISink
{
    public static bool Sums => false;
}

internal readonly struct WeightedSumSink : ISink
{
    public static bool Sums => true;
}

/// <summary>The fused inner loops: up to six rows against a run of panels. Both round alike, so a row equals its batch.</summary>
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

    /// <summary>
    /// One row against the centers from <paramref name="first"/> up to <paramref name="end"/>, all in registers.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    public static T Row<TSink>(TProfile profile, in Panels<T> centers, int first, int end, T* row, T norm, T* target)
        where TSink : struct, ISink
    {
        int lanes = TLanes.Count;
        nint features = centers.Features;
        T* panel = centers.Values + first * features, norms = centers.Norms + first, rowEnd = row + features;
        T* targetEnd = target + (end - first);

        // Where registers allow, a panel's exp runs one panel late, so it has its inputs ready while the next panel's loads wait.
        int delay = TLanes.HasManyRegisters ? 4 * lanes : 0;
        TVector total = default, rowNorm = TLanes.Broadcast(norm), d0 = default, d1 = default, d2 = default, d3 = default;
        for (T* at = target; at < targetEnd + delay; at += 4 * lanes, norms += 4 * lanes)
        {
            TVector s0 = default, s1 = default, s2 = default, s3 = default;
            for (T* value = at < targetEnd ? row : rowEnd; value < rowEnd; value++, panel += 4 * lanes)
            {
                TVector x = TLanes.Broadcast(*value);
                s0 = Tile<T, TVector, TLanes>.Add<TStep>(s0, x, TLanes.Load(panel));
                s1 = Tile<T, TVector, TLanes>.Add<TStep>(s1, x, TLanes.Load(panel + lanes));
                s2 = Tile<T, TVector, TLanes>.Add<TStep>(s2, x, TLanes.Load(panel + 2 * lanes));
                s3 = Tile<T, TVector, TLanes>.Add<TStep>(s3, x, TLanes.Load(panel + 3 * lanes));
            }
            if (!TLanes.HasManyRegisters)
                total = Finish<TSink>(profile, s0, s1, s2, s3, rowNorm, norms, at, total);
            else if (at > target)
                total = Finish<TSink>(profile, d0, d1, d2, d3, rowNorm, norms - delay, at - delay, total);
            (d0, d1, d2, d3) = (s0, s1, s2, s3);
        }
        return TLanes.Sum(total);
    }

    /// <summary>Several rows through the tile. <paramref name="sums"/> has room for a tile and then one total per row.</summary>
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

    [MethodImpl(Jit.Loop)]
    private static void FinishTile<TSink>(
        TProfile profile, TVector* sums, int rows, T* rowNorms, T* norms, T* target, nint stride)
        where TSink : struct, ISink
    {
        TVector* totals = sums + Tile<T, TVector, TLanes>.Sums;
        for (nint row = 0; row < rows; row++, sums += 4, target += stride)
        {
            TVector total = TSink.Sums ? totals[row] : default, rowNorm = IsShortForm ? TLanes.Broadcast(rowNorms[row]) : default;
            total = Finish<TSink>(profile, sums[0], sums[1], sums[2], sums[3], rowNorm, norms, target, total);
            if (TSink.Sums)
                totals[row] = total;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Finish<TSink>(
        TProfile profile, TVector s0, TVector s1, TVector s2, TVector s3, TVector rowNorm, T* norms, T* target, TVector total)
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
