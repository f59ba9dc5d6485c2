using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastKernelCore;

/// <summary>
/// A curve whose knots a float tells apart, and which are few enough that two comparisons of eight find a value's
/// segment.
/// </summary>
internal unsafe struct ShortCurve
{
    private const int Group = 8;

    /// <summary>
    /// Neighbouring knots differ by at least this share of their size, so a float misses a step by under 0.003%.
    /// </summary>
    private const double LeastStep = 3e-3;

    /// <summary>The first knot of each later group.</summary>
    private fixed float _pivots[Group];

    /// <summary>
    /// The origin and the scale come first, in double, so that a large offset or unit costs no digits.
    /// </summary>
    private double _origin, _scale;

    private float _low, _high;

    public int Input, Feature;

    private fixed float _knots[Group * Group];

    /// <summary>For each knot its vector and the slope after it; then the vector of a gap.</summary>
    public float* Segments { get; private set; }

    public int Knots { get; private set; }

    public static bool Suits(ColumnTable table)
    {
        double[] knots = table.Knots;
        if (knots.Length is 0 or > Group * Group || table.Cycle != default)
            return false;
        double origin = knots[knots.Length / 2], range = knots[^1] - knots[0];
        for (int k = 1; k < knots.Length; k++)
        {
            double size = Math.Max(Math.Abs(knots[k] - origin), Math.Abs(knots[k - 1] - origin));
            if (!(knots[k] - knots[k - 1] >= Math.Max(LeastStep * size, 1e-20 * range)))
                return false;
        }
        return range is 0 or (> 1e-200 and < 1e200);
    }

    public static long SegmentsLength(ColumnTable table, int dimensions) => 2L * (table.Knots.Length + 1) * dimensions;

    /// <param name="table">One that <see cref="Suits"/>.</param>
    /// <param name="dimensions">Of its vectors.</param>
    /// <param name="segments">Zeroed memory of <see cref="SegmentsLength"/>.</param>
    public void Pack(ColumnTable table, int dimensions, float* segments)
    {
        double[] knots = table.Knots;
        Input = table.Input;
        Feature = table.Feature;
        Knots = knots.Length;
        Segments = segments;
        _origin = knots[knots.Length / 2];
        _scale = knots.Length == 1 ? 1 : Math.ScaleB(1, -Math.ILogB(knots[^1] - knots[0]));
        for (int k = 0; k < Group * Group; k++)
            _knots[k] = k < knots.Length ? (float)((knots[k] - _origin) * _scale) : float.PositiveInfinity;
        for (int group = 1; group <= Group; group++)
            _pivots[group - 1] = group < Group ? _knots[group * Group] : float.PositiveInfinity;
        _low = _knots[0];
        _high = _knots[knots.Length - 1];

        for (int k = 0; k <= knots.Length; k++)
        {
            for (int d = 0; d < dimensions; d++)
            {
                double value = table.Vectors[k * dimensions + d];
                segments[2 * k * dimensions + d] = (float)value;
                if (k + 1 < knots.Length)
                {
                    double rise = table.Vectors[(k + 1) * dimensions + d] - value;
                    segments[(2 * k + 1) * dimensions + d] = (float)(rise / ((double)_knots[k + 1] - _knots[k]));
                }
            }
        }
    }

    /// <summary>The segment of a value that is no gap, and how far beyond its knot the value lies.</summary>
    [MethodImpl(Jit.Inline)]
    public static nint Find(ShortCurve* curve, double value, out float beyond)
    {
        float x = (float)((value - curve->_origin) * curve->_scale);
        x = float.MinNative(float.MaxNative(x, curve->_low), curve->_high);
        nint first = Group * CountAtOrBelow(curve->_pivots, x);
        nint segment = first + CountAtOrBelow(curve->_knots + first, x) - 1;
        beyond = x - curve->_knots[segment];
        return segment;
    }

    [MethodImpl(Jit.Inline)]
    private static nint CountAtOrBelow(float* knots, float x)
    {
        if (Vector256.IsHardwareAccelerated)
        {
            Vector256<float> passed = Vector256.GreaterThanOrEqual(Vector256.Create(x), Vector256.Load(knots));
            return (nint)(uint)BitOperations.PopCount(passed.ExtractMostSignificantBits());
        }
        if (Vector128.IsHardwareAccelerated)
        {
            Vector128<int> first = Vector128.GreaterThanOrEqual(Vector128.Create(x), Vector128.Load(knots)).AsInt32();
            Vector128<int> second = Vector128.GreaterThanOrEqual(Vector128.Create(x), Vector128.Load(knots + 4))
                .AsInt32();
            return -Vector128.Sum(first + second);
        }

        nint count = 0;
        for (int k = 0; k < Group; k++)
            count += knots[k] <= x ? 1 : 0;
        return count;
    }
}
