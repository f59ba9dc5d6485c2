using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastKernelCore;

/// <summary>exp(−rate × x) for x ≥ 0, exactly 1 at 0, and as fast far out in the tail as anywhere else.</summary>
/// <remarks>
/// It works in base 2, with no extended-precision reduction: rounding the rate moves the result no more than the
/// rounding that x already carries. The result is 2ⁿ × p(r), where p interpolates 2ʳ at 0 and at Chebyshev nodes.
/// Four vectors go through p in step, because one alone is a long chain that leaves the multipliers idle.
/// </remarks>
internal readonly struct NegativeExp<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Values below 2 to minus this power become 0, so that even a product of two is never denormal.</summary>
    private const int DoubleBits = 500, SingleBits = 60;

    /// <summary>
    /// 2^(1023 − 500). Without a table, a double's 2ⁿ is built smaller by this factor and p larger, so that the
    /// exponent's bits run out at the limit, and 2ⁿ is 0 there without a comparison.
    /// </summary>
    private const double Lift = 2.7459190640522439e157;

    private readonly T _slope;
    private readonly T _limit;

    public NegativeExp(double rate)
    {
        double slope = rate / Math.Log(2);
        _slope = T.CreateTruncating(-slope);
        _limit = T.CreateTruncating((typeof(T) == typeof(double) ? DoubleBits : SingleBits) / slope);
    }

    [MethodImpl(Jit.Inline)]
    public void Apply<TVector, TLanes>(ref TVector x0, ref TVector x1, ref TVector x2, ref TVector x3)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        TVector slope = TLanes.Broadcast(_slope), limit = TLanes.Broadcast(_limit);
        if (Steps<TVector, TLanes>.HasTable || typeof(T) == typeof(float))
            Steps<TVector, TLanes>.Short(ref x0, ref x1, ref x2, ref x3, slope, limit);
        else
            Steps<TVector, TLanes>.Long(ref x0, ref x1, ref x2, ref x3, slope, limit);
    }

    private static unsafe class Steps<TVector, TLanes>
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        /// <summary>
        /// AVX-512 holds 2^(j/16) in registers, so n goes in sixteenths and the polynomial is half as long.
        /// </summary>
        public static bool HasTable
        {
            [MethodImpl(Jit.Inline)]
            get => typeof(TLanes) == typeof(Lanes512<T>) && Avx512F.IsSupported;
        }

        [MethodImpl(Jit.Inline)]
        public static void Short(
            ref TVector x0, ref TVector x1, ref TVector x2, ref TVector x3, TVector slope, TVector limit)
        {
            TVector r0 = Split(ref x0, slope, limit), r1 = Split(ref x1, slope, limit);
            TVector r2 = Split(ref x2, slope, limit), r3 = Split(ref x3, slope, limit);

            // The leading coefficient, of the same three polynomials as below.
            TVector p0 = Constant(typeof(T) == typeof(double) ? 0.00015403723980749256
                : HasTable ? 0.05550508525196963 : 0.0001545316294512069);
            TVector p1 = p0, p2 = p0, p3 = p0;
            if (typeof(T) == typeof(double))
            {
                Horner(0.0013333781576784268, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
                Horner(0.009618129106919537, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
                Horner(0.0555041086566393, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
                Horner(0.24022650695910075, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
            }
            else if (HasTable)
            {
                Horner(0.2402335515698872, ref p0, ref p1, ref p2, ref p3, r0, r1, r2, r3);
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

        /// <summary>
        /// Degree 11, whose odd and even terms are two chains in r². That takes 13 registers, so r and 2ⁿ wait on
        /// the stack.
        /// </summary>
        [MethodImpl(Jit.Inline)]
        public static void Long(
            ref TVector x0, ref TVector x1, ref TVector x2, ref TVector x3, TVector slope, TVector limit)
        {
            Unsafe.SkipInit(out InlineArray8<TVector> waiting);
            TVector* r = (TVector*)&waiting, powers = r + 4;
            TVector q0 = Square(x0, slope, limit, r), q1 = Square(x1, slope, limit, r + 1);
            TVector q2 = Square(x2, slope, limit, r + 2), q3 = Square(x3, slope, limit, r + 3);
            TVector o0 = Constant(Lift * 4.4549605981865186e-10), o1 = o0, o2 = o0, o3 = o0;
            Horner(Lift * 1.0178062445845774e-07, ref o0, ref o1, ref o2, ref o3, q0, q1, q2, q3);
            TVector e0 = Constant(Lift * 7.072585949269223e-09), e1 = e0, e2 = e0, e3 = e0;
            Horner(Lift * 1.321544258792169e-06, ref e0, ref e1, ref e2, ref e3, q0, q1, q2, q3);
            Horner(Lift * 1.525273382983612e-05, ref o0, ref o1, ref o2, ref o3, q0, q1, q2, q3);
            Horner(Lift * 0.0001540353044173605, ref e0, ref e1, ref e2, ref e3, q0, q1, q2, q3);
            Horner(Lift * 0.0013333558146416936, ref o0, ref o1, ref o2, ref o3, q0, q1, q2, q3);
            Horner(Lift * 0.009618129107606888, ref e0, ref e1, ref e2, ref e3, q0, q1, q2, q3);
            Horner(Lift * 0.0555041086648216, ref o0, ref o1, ref o2, ref o3, q0, q1, q2, q3);
            Horner(Lift * 0.24022650695910097, ref e0, ref e1, ref e2, ref e3, q0, q1, q2, q3);
            Horner(Lift * 0.6931471805599455, ref o0, ref o1, ref o2, ref o3, q0, q1, q2, q3);
            (e0, e1) = (TLanes.MultiplyAdd(e0, r[0], o0), TLanes.MultiplyAdd(e1, r[1], o1));
            (e2, e3) = (TLanes.MultiplyAdd(e2, r[2], o2), TLanes.MultiplyAdd(e3, r[3], o3));
            Horner(Lift, ref e0, ref e1, ref e2, ref e3, r[0], r[1], r[2], r[3]);
            x0 = TLanes.Multiply(e0, powers[0]);
            x1 = TLanes.Multiply(e1, powers[1]);
            x2 = TLanes.Multiply(e2, powers[2]);
            x3 = TLanes.Multiply(e3, powers[3]);
        }

        [MethodImpl(Jit.Inline)]
        private static TVector Square(TVector x, TVector slope, TVector limit, TVector* waiting)
        {
            TVector r = Split(ref x, slope, limit);
            (waiting[0], waiting[4]) = (r, x);
            return TLanes.Multiply(r, r);
        }

        [MethodImpl(Jit.Inline)]
        private static void Horner(
            double coefficient, ref TVector p0, ref TVector p1, ref TVector p2, ref TVector p3,
            TVector r0, TVector r1, TVector r2, TVector r3)
        {
            TVector addend = Constant(coefficient);
            p0 = TLanes.MultiplyAdd(p0, r0, addend);
            p1 = TLanes.MultiplyAdd(p1, r1, addend);
            p2 = TLanes.MultiplyAdd(p2, r2, addend);
            p3 = TLanes.MultiplyAdd(p3, r3, addend);
        }

        /// <summary>
        /// Splits x × slope into n + r. It returns r, and replaces x with 2ⁿ, or with 0 past the limit.
        /// </summary>
        [MethodImpl(Jit.Inline)]
        private static TVector Split(ref TVector x, TVector slope, TVector limit)
        {
            // Adding 1.5 × 2^k rounds away the low bits and leaves n in the last ones, beside the exponent's bias.
            TVector rounder = Constant(HasTable
                ? (typeof(T) == typeof(double) ? 3L << 47 : 3 << 18)
                : (typeof(T) == typeof(double) ? (3L << 51) + DoubleBits : (3 << 22) + 127));
            TVector clamped = TLanes.Min(x, limit);
            TVector rounded = TLanes.MultiplyAdd(clamped, slope, rounder);
            TVector power = HasTable
                ? FromTable(rounded, TLanes.Subtract(rounded, rounder))
                : TLanes.ShiftIntoExponent(rounded);
            x = HasTable || typeof(T) == typeof(float) ? TLanes.ZeroAbove(power, x, limit) : power;
            return TLanes.MultiplyAdd(clamped, slope, TLanes.Subtract(rounder, rounded));
        }

        [MethodImpl(Jit.Inline)]
        private static TVector Constant(double value) =>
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
