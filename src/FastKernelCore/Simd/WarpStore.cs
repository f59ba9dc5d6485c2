using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A piecewise-linear function of each of some columns, then a matrix, laid out so that lanes run across columns. It
/// works in double for any input, since a column may lie far from the origin. Each row is mapped alone, so a batch
/// gives the same bits.
/// </summary>
internal sealed unsafe class WarpStore
{
    /// <summary>The mix adds this many columns at once, to hide the latency of its sums.</summary>
    private const int MixStep = 4;

    private readonly int[] _columns;
    private readonly int _features, _dimensions, _paddedColumns, _paddedDimensions;

    /// <summary>For each vector of columns, its pairs of segments.</summary>
    private readonly int[] _pairs;

    /// <summary>For each vector of columns: the first value and knot, then each segment's slope and end.</summary>
    private readonly ArraySegment<double> _segments;

    /// <summary>For each vector of dimensions, a vector for each column. Empty where there is no mix.</summary>
    private readonly ArraySegment<double> _mix;

    /// <param name="features">The values in a raw row.</param>
    /// <param name="columns">Those that are used.</param>
    /// <param name="knots">For each used column, strictly rising. The function is flat outside them.</param>
    /// <param name="values">The function at the knots.</param>
    /// <param name="mix">Columns × dimensions, row-major; or empty.</param>
    public WarpStore(int features, int[] columns, double[][] knots, double[][] values, ReadOnlySpan<double> mix)
    {
        int lanes = Lanes.Count<double>(), step = Math.Max(lanes, MixStep);
        _features = features;
        _columns = columns;
        _dimensions = mix.IsEmpty ? columns.Length : mix.Length / columns.Length;
        _paddedColumns = Blocking.Blocks(columns.Length, step) * step;
        _paddedDimensions = mix.IsEmpty ? 0 : Blocking.Blocks(_dimensions, lanes) * lanes;
        _pairs = new int[_paddedColumns / lanes];
        for (int j = 0; j < columns.Length; j++)
            _pairs[j / lanes] = Math.Max(_pairs[j / lanes], knots[j].Length / 2);
        _segments = Aligned.Allocate<double>(_pairs.Sum(pairs => (2 + 4L * pairs) * lanes));
        int start = 0;
        for (int vector = 0; vector < _pairs.Length; vector++)
        {
            for (int j = vector * lanes; j < Math.Min((vector + 1) * lanes, columns.Length); j++)
                WriteSegments(knots[j], values[j], 2 * _pairs[vector], _segments.AsSpan(start + j % lanes));
            start += (2 + 4 * _pairs[vector]) * lanes;
        }
        _mix = Aligned.Allocate<double>((long)_paddedColumns * _paddedDimensions);
        for (int i = 0; i < mix.Length; i++)
        {
            (int j, int dimension) = Math.DivRem(i, _dimensions);
            _mix.AsSpan()[(dimension / lanes * _paddedColumns + j) * lanes + dimension % lanes] = mix[i];
        }
    }

    /// <summary>Maps whole, finite rows. The caller has checked the room.</summary>
    [MethodImpl(Jit.Inline)]
    public void Apply<TInput, T>(ReadOnlySpan<TInput> rows, Span<T> mapped)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        fixed (TInput* source = rows)
        fixed (T* target = mapped)
        {
            var call = new Call<TInput, T>(this, source, source + rows.Length, target);
            Lanes.Run<double, Call<TInput, T>>(ref call);
        }
    }

    /// <summary>Writes one column into its lane. Segments past its last knot are flat and have no length.</summary>
    private static void WriteSegments(double[] knots, double[] values, int segments, Span<double> lane)
    {
        int lanes = Lanes.Count<double>();
        lane[0] = values[0];
        lane[lanes] = knots[0];
        for (int k = 1; k <= segments; k++)
        {
            lane[2 * k * lanes] = k < knots.Length ? (values[k] - values[k - 1]) / (knots[k] - knots[k - 1]) : 0;
            lane[(2 * k + 1) * lanes] = knots[Math.Min(k, knots.Length - 1)];
        }
    }

    private readonly struct Call<TInput, T>(WarpStore store, TInput* rows, TInput* end, T* mapped) : IVectorWork<double>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TVector, TLanes>()
            where TVector : unmanaged
            where TLanes : struct, ILanes<TVector, double>
        {
            int padded = store._paddedColumns, dimensions = store._dimensions;
            long bytes = sizeof(double) * ((long)padded + store._paddedDimensions);
            byte* stack = stackalloc byte[Scratch<Call<TInput, T>>.OnStack(bytes)];
            double* warped = (double*)Scratch<Call<TInput, T>>.Take(stack, bytes), mixed = warped + padded;
            double* result = store._paddedDimensions > 0 ? mixed : warped;
            int[] columns = store._columns;
            T* target = mapped;
            fixed (double* segments = store._segments.AsSpan(), mix = store._mix.AsSpan())
            {
                for (TInput* row = rows; row < end; row += store._features, target += dimensions)
                {
                    for (int j = 0; j < columns.Length; j++)
                        warped[j] = double.CreateTruncating(row[columns[j]]);
                    for (int j = columns.Length; j < padded; j++)
                        warped[j] = 0;
                    Warp<TVector, TLanes>(store._pairs, segments, warped);
                    Mix<TVector, TLanes>(mix, warped, padded, mixed, store._paddedDimensions);
                    for (int i = 0; i < dimensions; i++)
                        target[i] = T.CreateTruncating(result[i]);
                }
            }
        }

        // Each segment adds its own rise, so a huge value cancels nothing.
        [MethodImpl(Jit.Inline)]
        private static void Warp<TVector, TLanes>(int[] pairs, double* at, double* values)
            where TVector : unmanaged
            where TLanes : struct, ILanes<TVector, double>
        {
            int lanes = TLanes.Count;
            foreach (int count in pairs)
            {
                TVector x = TLanes.Load(values);
                TVector even = TLanes.Load(at), odd = default;
                TVector start = TLanes.Load(at + lanes);
                at += 2 * lanes;
                for (int pair = 0; pair < count; pair++, at += 4 * lanes)
                {
                    TVector middle = TLanes.Load(at + lanes), stop = TLanes.Load(at + 3 * lanes);
                    TVector first = TLanes.Subtract(TLanes.Min(TLanes.Max(x, start), middle), start);
                    TVector second = TLanes.Subtract(TLanes.Min(TLanes.Max(x, middle), stop), middle);
                    even = TLanes.MultiplyAdd(first, TLanes.Load(at), even);
                    odd = TLanes.MultiplyAdd(second, TLanes.Load(at + 2 * lanes), odd);
                    start = stop;
                }
                TLanes.Store(TLanes.Add(even, odd), values);
                values += lanes;
            }
        }

        [MethodImpl(Jit.Inline)]
        private static void Mix<TVector, TLanes>(double* at, double* values, int columns, double* mixed, int dimensions)
            where TVector : unmanaged
            where TLanes : struct, ILanes<TVector, double>
        {
            int lanes = TLanes.Count;
            for (int first = 0; first < dimensions; first += lanes)
            {
                TVector s0 = default, s1 = default, s2 = default, s3 = default;
                for (double* u = values; u < values + columns; u += MixStep, at += MixStep * lanes)
                {
                    s0 = TLanes.MultiplyAdd(TLanes.Broadcast(u[0]), TLanes.Load(at), s0);
                    s1 = TLanes.MultiplyAdd(TLanes.Broadcast(u[1]), TLanes.Load(at + lanes), s1);
                    s2 = TLanes.MultiplyAdd(TLanes.Broadcast(u[2]), TLanes.Load(at + 2 * lanes), s2);
                    s3 = TLanes.MultiplyAdd(TLanes.Broadcast(u[3]), TLanes.Load(at + 3 * lanes), s3);
                }
                TLanes.Store(TLanes.Add(TLanes.Add(s0, s1), TLanes.Add(s2, s3)), mixed + first);
            }
        }
    }
}
