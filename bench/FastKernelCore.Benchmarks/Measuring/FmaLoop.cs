using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastKernelCore.Benchmarks;

/// <summary>Nothing but multiply-adds in registers: the machine's peak, and the gate's reference.</summary>
/// <remarks>It shares no code with the library, so that no change there can move it.</remarks>
internal static class FmaLoop
{
    /// <summary>Enough independent chains to hide the latency, and few enough for 16 registers.</summary>
    private const int Chains = 12;

    private interface IWidth<T>
    {
        static abstract T Of(double value);

        static abstract T Fma(T x, T y, T addend);
    }

    private static int VectorLength
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
                return 8;
            return Vector256.IsHardwareAccelerated ? 4 : 2;
        }
    }

    /// <summary>Double-precision FLOP/s on so many threads at once.</summary>
    public static double Peak(int threads)
    {
        const int Steps = 5_000_000;
        double fastest = Timing.WarmUp(() => Parallel.For(0, threads, _ => Run(Steps)), 0.5);
        return 2.0 * Chains * VectorLength * Steps * threads / fastest;
    }

    public static void Run(int steps)
    {
        if (VectorLength == 8)
            Run<Vector512<double>, Widths>(steps);
        else if (VectorLength == 4)
            Run<Vector256<double>, Widths>(steps);
        else
            Run<Vector128<double>, Widths>(steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Run<T, TWidth>(int steps)
        where TWidth : struct, IWidth<T>
    {
        T x = TWidth.Of(1.0 / steps), y = TWidth.Of(0.5 / steps);
        T a = TWidth.Of(1), b = TWidth.Of(2), c = TWidth.Of(3), d = TWidth.Of(4), e = TWidth.Of(5), f = TWidth.Of(6);
        T g = TWidth.Of(7), h = TWidth.Of(8), i = TWidth.Of(9);
        T j = TWidth.Of(10), k = TWidth.Of(11), l = TWidth.Of(12);
        for (int step = 0; step < steps; step++)
        {
            (a, b, c, d) = (TWidth.Fma(x, y, a), TWidth.Fma(x, y, b), TWidth.Fma(x, y, c), TWidth.Fma(x, y, d));
            (e, f, g, h) = (TWidth.Fma(x, y, e), TWidth.Fma(x, y, f), TWidth.Fma(x, y, g), TWidth.Fma(x, y, h));
            (i, j, k, l) = (TWidth.Fma(x, y, i), TWidth.Fma(x, y, j), TWidth.Fma(x, y, k), TWidth.Fma(x, y, l));
        }

        // Every chain reaches the result, so the JIT can drop none.
        return TWidth.Fma(
            TWidth.Fma(a, b, c), TWidth.Fma(d, e, f), TWidth.Fma(TWidth.Fma(g, h, i), j, TWidth.Fma(k, l, x)));
    }

    private readonly struct Widths : IWidth<Vector512<double>>, IWidth<Vector256<double>>, IWidth<Vector128<double>>
    {
        static Vector512<double> IWidth<Vector512<double>>.Of(double value) => Vector512.Create(value);

        static Vector256<double> IWidth<Vector256<double>>.Of(double value) => Vector256.Create(value);

        static Vector128<double> IWidth<Vector128<double>>.Of(double value) => Vector128.Create(value);

        public static Vector512<double> Fma(Vector512<double> x, Vector512<double> y, Vector512<double> addend) =>
            Vector512.MultiplyAddEstimate(x, y, addend);

        public static Vector256<double> Fma(Vector256<double> x, Vector256<double> y, Vector256<double> addend) =>
            Vector256.MultiplyAddEstimate(x, y, addend);

        public static Vector128<double> Fma(Vector128<double> x, Vector128<double> y, Vector128<double> addend) =>
            Vector128.MultiplyAddEstimate(x, y, addend);
    }
}
