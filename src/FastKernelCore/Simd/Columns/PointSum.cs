using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A running sum of some dimensions of a point, in registers: 16, or four vectors if those hold fewer.
/// </summary>
internal unsafe struct PointSum<TVector, TLanes>
    where TVector : unmanaged
    where TLanes : struct, ILanes<TVector, float>
{
    private TVector _sum0, _sum1, _sum2, _sum3;

    public static int Length
    {
        [MethodImpl(Jit.Inline)]
        get => TLanes.Count >= 4 ? 16 : 4;
    }

    [MethodImpl(Jit.Inline)]
    public void Add(float* vector)
    {
        _sum0 = TLanes.Add(_sum0, TLanes.Load(vector));
        if (TLanes.Count <= 8)
            _sum1 = TLanes.Add(_sum1, TLanes.Load(vector + TLanes.Count));
        if (TLanes.Count <= 4)
        {
            _sum2 = TLanes.Add(_sum2, TLanes.Load(vector + 2 * TLanes.Count));
            _sum3 = TLanes.Add(_sum3, TLanes.Load(vector + 3 * TLanes.Count));
        }
    }

    [MethodImpl(Jit.Inline)]
    public void Add(PointSum<TVector, TLanes> other)
    {
        _sum0 = TLanes.Add(_sum0, other._sum0);
        if (TLanes.Count <= 8)
            _sum1 = TLanes.Add(_sum1, other._sum1);
        if (TLanes.Count <= 4)
        {
            _sum2 = TLanes.Add(_sum2, other._sum2);
            _sum3 = TLanes.Add(_sum3, other._sum3);
        }
    }

    /// <summary>Adds start + factor × slope.</summary>
    [MethodImpl(Jit.Inline)]
    public void AddLine(float* start, float factor, float* slope)
    {
        TVector factors = TLanes.Broadcast(factor);
        _sum0 = TLanes.Add(_sum0, Line(start, factors, slope, 0));
        if (TLanes.Count <= 8)
            _sum1 = TLanes.Add(_sum1, Line(start, factors, slope, TLanes.Count));
        if (TLanes.Count <= 4)
        {
            _sum2 = TLanes.Add(_sum2, Line(start, factors, slope, 2 * TLanes.Count));
            _sum3 = TLanes.Add(_sum3, Line(start, factors, slope, 3 * TLanes.Count));
        }
    }

    [MethodImpl(Jit.Inline)]
    public void AddScaled(float factor, float* vector)
    {
        TVector factors = TLanes.Broadcast(factor);
        _sum0 = TLanes.MultiplyAdd(factors, TLanes.Load(vector), _sum0);
        if (TLanes.Count <= 8)
            _sum1 = TLanes.MultiplyAdd(factors, TLanes.Load(vector + TLanes.Count), _sum1);
        if (TLanes.Count <= 4)
        {
            _sum2 = TLanes.MultiplyAdd(factors, TLanes.Load(vector + 2 * TLanes.Count), _sum2);
            _sum3 = TLanes.MultiplyAdd(factors, TLanes.Load(vector + 3 * TLanes.Count), _sum3);
        }
    }

    [MethodImpl(Jit.Inline)]
    public readonly void Store(float* point)
    {
        TLanes.Store(_sum0, point);
        if (TLanes.Count <= 8)
            TLanes.Store(_sum1, point + TLanes.Count);
        if (TLanes.Count <= 4)
        {
            TLanes.Store(_sum2, point + 2 * TLanes.Count);
            TLanes.Store(_sum3, point + 3 * TLanes.Count);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Line(float* start, TVector factors, float* slope, int offset) =>
        TLanes.MultiplyAdd(factors, TLanes.Load(slope + offset), TLanes.Load(start + offset));
}
