using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A radial kernel's values at squared distances q, with the slopes −2 dk/dq that a gradient needs.
/// </summary>
internal readonly unsafe struct RadialSlopes(Formula<double> formula)
{
    /// <summary>
    /// Replaces the distances with factor × k, and writes factor × slope. Both spans hold whole panels.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(Span<double> distances, Span<double> slopes, double factor)
    {
        Debug.Assert(distances.Length == Blocking.Padded<double>(distances.Length), "The loop takes whole panels.");
        fixed (double* values = distances, target = slopes[..distances.Length])
        {
            int count = distances.Length;
            var call = new Call(formula.Kind, formula.Gamma, formula.NegativeExp, values, target, count, factor);
            Lanes.Run<double, Call>(ref call);
        }
    }

    private readonly struct Call(
        FormulaKind kind, double gamma, NegativeExp<double> exp, double* values, double* slopes, int count,
        double factor) : IVectorWork<double>
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TVector, TLanes>()
            where TVector : unmanaged
            where TLanes : struct, ILanes<TVector, double>
        {
            // With s = gamma × distance: k = (1 + k1 s + k2 s²) exp(−s), and the slope is (d0 + d1 s) exp(−s).
            double square = gamma * gamma;
            (double k1, double k2, double d0, double d1) = kind switch
            {
                FormulaKind.Gaussian => (0, 0, 2 * gamma, 0),
                FormulaKind.Laplacian => (0, 0, gamma, 0),
                FormulaKind.Matern32 => (1, 0, square, 0),
                FormulaKind.Matern52 => (1.0, 1 / 3.0, square / 3, square / 3),
                _ => throw new UnreachableException(),
            };
            TVector c0 = TLanes.Broadcast(factor), c1 = TLanes.Broadcast(factor * k1 * gamma);
            TVector c2 = TLanes.Broadcast(factor * k2 * square);
            TVector e0 = TLanes.Broadcast(factor * d0), e1 = TLanes.Broadcast(factor * d1 * gamma);
            int lanes = TLanes.Count;
            for (int i = 0; i < count; i += 4 * lanes)
            {
                double* k = values + i, d = slopes + i;
                TVector r0 = TLanes.Max(TLanes.Load(k), default);
                TVector r1 = TLanes.Max(TLanes.Load(k + lanes), default);
                TVector r2 = TLanes.Max(TLanes.Load(k + 2 * lanes), default);
                TVector r3 = TLanes.Max(TLanes.Load(k + 3 * lanes), default);
                if (kind != FormulaKind.Gaussian)
                    (r0, r1, r2, r3) = (TLanes.Sqrt(r0), TLanes.Sqrt(r1), TLanes.Sqrt(r2), TLanes.Sqrt(r3));
                TVector x0 = r0, x1 = r1, x2 = r2, x3 = r3;
                exp.Apply<TVector, TLanes>(ref x0, ref x1, ref x2, ref x3);
                Store<TVector, TLanes>(r0, x0, c0, c1, c2, e0, e1, k, d);
                Store<TVector, TLanes>(r1, x1, c0, c1, c2, e0, e1, k + lanes, d + lanes);
                Store<TVector, TLanes>(r2, x2, c0, c1, c2, e0, e1, k + 2 * lanes, d + 2 * lanes);
                Store<TVector, TLanes>(r3, x3, c0, c1, c2, e0, e1, k + 3 * lanes, d + 3 * lanes);
                if (kind != FormulaKind.Laplacian)
                    continue;

                // The Laplacian's slope is also divided by the distance. At its peak it has none, and 0 serves.
                for (int j = 0; j < 4 * lanes; j++)
                    d[j] = k[j] < factor * (1 - 1e-6) && k[j] > 0 ? d[j] * gamma / Math.Log(factor / k[j]) : 0;
            }
        }

        [MethodImpl(Jit.Inline)]
        private static void Store<TVector, TLanes>(
            TVector r, TVector decay, TVector c0, TVector c1, TVector c2, TVector e0, TVector e1,
            double* value, double* slope)
            where TVector : unmanaged
            where TLanes : struct, ILanes<TVector, double>
        {
            TLanes.Store(TLanes.Multiply(TLanes.MultiplyAdd(TLanes.MultiplyAdd(r, c2, c1), r, c0), decay), value);
            TLanes.Store(TLanes.Multiply(TLanes.MultiplyAdd(r, e1, e0), decay), slope);
        }
    }
}
