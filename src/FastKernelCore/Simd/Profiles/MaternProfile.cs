using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>(1 + s + curve × s²) exp(−s), for s = gamma × distance.</summary>
internal readonly struct MaternProfile<T>(double gamma, double curve) : IProfile<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly NegativeExp<T> _exp = new(1);

    private readonly T _gamma = T.CreateTruncating(gamma), _curve = T.CreateTruncating(curve);

    // The exponential is 0 long before the cap, which keeps an infinite distance from giving ∞ × 0.
    private readonly T _cap = T.CreateTruncating(1000);

    [MethodImpl(Jit.Inline)]
    public void Apply<TVector, TLanes>(ref TVector x0, ref TVector x1, ref TVector x2, ref TVector x3)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        TVector p0 = Factor<TVector, TLanes>(ref x0), p1 = Factor<TVector, TLanes>(ref x1);
        TVector p2 = Factor<TVector, TLanes>(ref x2), p3 = Factor<TVector, TLanes>(ref x3);
        _exp.Apply<TVector, TLanes>(ref x0, ref x1, ref x2, ref x3);
        (x0, x1, x2, x3) =
            (TLanes.Multiply(x0, p0), TLanes.Multiply(x1, p1), TLanes.Multiply(x2, p2), TLanes.Multiply(x3, p3));
    }

    /// <summary>Replaces a squared distance with s, and returns the polynomial.</summary>
    [MethodImpl(Jit.Inline)]
    private TVector Factor<TVector, TLanes>(ref TVector x)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        TVector one = TLanes.Broadcast(T.One);
        x = TLanes.Min(TLanes.Multiply(TLanes.Sqrt(x), TLanes.Broadcast(_gamma)), TLanes.Broadcast(_cap));
        return TLanes.MultiplyAdd(TLanes.MultiplyAdd(x, TLanes.Broadcast(_curve), one), x, one);
    }
}
