using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastKernelCore;

/// <summary>exp(−rate × x) for x ≥ 0, exactly 1 at 0, and as fast far out in the tail as anywhere else.</summary>
/// <remarks>
/// It works in base 2, with no extended-precision reduction: rounding the rate moves the result no more than the rounding
/// that x already carries. The result is 2ⁿ × p(r), where p interpolates 2ʳ at 0 and at Chebyshev nodes. Four vectors go
/// through p in step, because one alone is a long chain that leaves the multipliers idle.
/// </remarks>
internal readonly struct NegativeExp<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T _slope;
    private readonly T _limit;

    public NegativeExp(double rate)
    {
        // Values below 2⁻⁵⁰⁰ (2⁻⁶⁰ in float) become 0, so that even a product of two is never denormal.
        double flushBits = typeof(T) == typeof(double) ? 500 : 60;
        double slope = rate / Math.Log(2);
        _slope = T.CreateTruncating(-slope);
        _limit = T.CreateTruncating(flushBits / slope);
    }

    [MethodImpl(Jit.Inline)]
    public void Apply<TVector, TLanes>(ref TVector x0, ref TVector x1, ref TVector x2, ref TVector x3)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        TVector slope = TLanes.Broadcast(_slope), limit = TLanes.Broadcast(_limit);
        TVector r0 = Steps<TVector, TLanes>.Split(ref x0, slope, limit), r1 = Steps<TVector, TLanes>.Split(ref x1, slope, limit);
        TVector r2 = Steps<TVector, TLanes>.Split(ref x2, slope, limit), r3 = Steps<TVector, TLanes>.Split(ref x3, slope, limit);
        bool table = Steps<TVector, TLanes>.HasTable, wide = typeof(T) == typeof(double);
        TVector p0 = Steps<TVector, TLanes>.Constant(
            table ? (wide ? 0.00015403723980749256 : 0.05550508525196963)
            : (wide ? 4.4549605981865186e-10 : 0.0001545316294512069));
        TVector p1 = p0, p2 = p0, p3 = p0;

        [MethodImpl(Jit.Inline)]
        static void Horner(
            double coefficient, ref TVector p0, ref TVector p1, ref TVector p2, ref TVector p3,
            TVector r0, TVector r1, TVector r2, TVector r3)
        {
            TVector addend = Steps<TVector, TLanes>.Constant(coefficient);
            p0 = TLanes.MultiplyAdd(p0, r0, addend);
            p1 = TLanes.MultiplyAdd(p1, r1, addend);
            p2 = TLanes.MultiplyAdd(p2, r2, addend);
            p3 = TLanes.MultiplyAdd(p3, r3, addend);
        }

        if (Steps<TVector, TLanes>.HasTable && typeof(T) == typeof(double))
        {
            Horner(0.0013333781576784268, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.009618129106919537, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.0555041086566393, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.24022650695910075, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
        }
        else if (Steps<TVector, TLanes>.HasTable)
        {
            Horner(0.2402335515698872, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
        }
        else if (typeof(T) == typeof(double))
        {
            Horner(7.072585949269223e-09, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(1.0178062445845774e-07, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(1.321544258792169e-06, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(1.525273382983612e-05, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.0001540353044173605, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.0013333558146416936, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.009618129107606888, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.0555041086648216, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.24022650695910097, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
        }
        else
        {
            Horner(0.0013390863364671234, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.009618082557277852, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.05550357114219078, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            Horner(0.24022650760568126, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
        }
        Horner(0.6931471805599455, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
        Horner(1, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
        x0 = TLanes.Multiply(x0, p0);
        x1 = TLanes.Multiply(x1, p1);
        x2 = TLanes.Multiply(x2, p2);
        x3 = TLanes.Multiply(x3, p3);
    }

    private static class Steps<TVector, TLanes>
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        /// <summary>AVX-512 holds 2^(j/16) in registers, so n goes in sixteenths and the polynomial is half as long.</summary>
        public static bool HasTable
        {
            [MethodImpl(Jit.Inline)]
            get => typeof(TLanes) == typeof(Lanes512<T>) && Avx512F.IsSupported;
        }

        /// <summary>Splits x × slope into n + r. It returns r, and replaces x with 2ⁿ, or with 0 past the limit.</summary>
        [MethodImpl(Jit.Inline)]
        public static TVector Split(ref TVector x, TVector slope, TVector limit)
        {
            // Adding 1.5 × 2^k rounds away the low bits and leaves n in the last ones, beside the exponent's bias.
            TVector rounder = Constant(HasTable
                ? (typeof(T) == typeof(double) ? 3L << 47 : 3 << 18)
                : (typeof(T) == typeof(double) ? (3L << 51) + 1023 : (3 << 22) + 127));
            TVector clamped = TLanes.Min(x, limit), rounded = TLanes.MultiplyAdd(clamped, slope, rounder);
            x = TLanes.ZeroAbove(
                HasTable ? FromTable(rounded, TLanes.Subtract(rounded, rounder)) : TLanes.ShiftIntoExponent(rounded), x, limit);
            return TLanes.MultiplyAdd(clamped, slope, TLanes.Subtract(rounder, rounded));
        }

        [MethodImpl(Jit.Inline)]
        public static TVector Constant(double value) =>
            TLanes.Broadcast(typeof(T) == typeof(double) ? (T)(object)value : (T)(object)(float)value);

        [MethodImpl(Jit.Inline)]
        private static TVector FromTable(TVector rounded, TVector n) => typeof(T) == typeof(double)
            ? Unsafe.BitCast<Vector512<double>, TVector>(Avx512F.Scale(
                Avx512F.PermuteVar8x64x2(
                    Vector512.Create(
                        1.0, 1.0442737824274138, 1.0905077326652577, 1.1387886347566916,
                        1.189207115002721, 1.241857812073484, 1.2968395546510096, 1.3542555469368927),
                    Unsafe.BitCast<TVector, Vector512<long>>(rounded),
                    Vector512.Create(
                        1.4142135623730951, 1.4768261459394993, 1.5422108254079407, 1.6104903319492543,
                        1.681792830507429, 1.7562521603732995, 1.8340080864093424, 1.9152065613971474)),
                Unsafe.BitCast<TVector, Vector512<double>>(n)))
            : Unsafe.BitCast<Vector512<float>, TVector>(Avx512F.Scale(
                Avx512F.PermuteVar16x32(
                    Vector512.Create(
                        1f, 1.0442738f, 1.0905077f, 1.1387886f, 1.1892071f, 1.2418578f, 1.2968396f, 1.3542556f,
                        1.4142135f, 1.4768262f, 1.5422108f, 1.6104903f, 1.6817929f, 1.7562522f, 1.8340081f, 1.9152066f),
                    Unsafe.BitCast<TVector, Vector512<int>>(rounded)),
                Unsafe.BitCast<TVector, Vector512<float>>(n)));
    }
}
