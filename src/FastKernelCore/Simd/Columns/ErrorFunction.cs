using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>erf in float, as x p(x²) / q(x²): a minimax fit that misses by 1.5e-8 before rounding.</summary>
internal static class ErrorFunction<TVector, TLanes>
    where TVector : unmanaged
    where TLanes : struct, ILanes<TVector, float>
{
    /// <summary>Beyond this, erf rounds to 1.</summary>
    private const float Limit = 3.9f;

    /// <summary>erf(x) + erf(y), with one division.</summary>
    [MethodImpl(Jit.Inline)]
    public static TVector Sum(TVector x, TVector y)
    {
        TVector xTop = Fraction(x, out TVector xBottom), yTop = Fraction(y, out TVector yBottom);

        // Two products, not a fused one, so that opposite arguments give exactly 0.
        TVector top = TLanes.Add(TLanes.Multiply(xTop, yBottom), TLanes.Multiply(yTop, xBottom));
        return TLanes.Divide(top, TLanes.Multiply(xBottom, yBottom));
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Fraction(TVector x, out TVector denominator)
    {
        x = TLanes.Max(TLanes.Min(x, TLanes.Broadcast(Limit)), TLanes.Broadcast(-Limit));
        TVector square = TLanes.Multiply(x, x);
        TVector p = Horner(TLanes.Broadcast(2.05038325e-06f), square, 0.000287457881f);
        p = Horner(Horner(p, square, 0.00383690128f), square, 0.0529669943f);
        p = Horner(Horner(p, square, 0.191941586f), square, 1.12837903f);
        TVector q = Horner(TLanes.Broadcast(3.82307338e-05f), square, 0.0011817407f);
        q = Horner(Horner(q, square, 0.0151092539f), square, 0.11475844f);
        denominator = Horner(Horner(q, square, 0.503435579f), square, 1);
        return TLanes.Multiply(x, p);
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Horner(TVector sum, TVector x, float coefficient) =>
        TLanes.MultiplyAdd(sum, x, TLanes.Broadcast(coefficient));
}
