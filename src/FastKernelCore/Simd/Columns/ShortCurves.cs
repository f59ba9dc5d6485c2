using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FastKernelCore;

/// <summary>
/// The curves whose knots a float tells apart, and are few enough that two comparisons of eight find a value's segment.
/// </summary>
/// <remarks>
/// A row takes three short loops: scale the values, find their segments, add the vectors. One loop would be a chain of
/// 80 cycles for each column, of which a processor overlaps only a few.
/// </remarks>
internal readonly unsafe struct ShortCurves
{
    /// <summary>The curves that go through the three loops together.</summary>
    private const int Batch = 64;

    /// <summary>The knots of one comparison.</summary>
    private const int Group = 8;

    /// <summary>Neighbouring knots differ by this share of their size, so a float misses a step by 0.003%.</summary>
    private const double MinStep = 3e-3;

    /// <summary>Scaled values lie within ±2, so a gap can be one more knot here, and needs no branch.</summary>
    private const float GapKnot = 4;

    private readonly FourScales* _fourScales;
    private readonly Curve* _curves;
    private readonly nint _dimensions, _count;

    /// <summary>The curves that need only one comparison. They come first.</summary>
    private readonly nint _oneGroupCount;

    /// <param name="tables">Each one <see cref="Suits"/>.</param>
    /// <param name="dimensions">Of their vectors.</param>
    /// <param name="memory">Must outlive every use.</param>
    public ShortCurves(IEnumerable<ColumnTable> tables, int dimensions, PinnedMemory memory)
    {
        ColumnTable[] ordered = [.. tables.OrderBy(table => table.Knots.Length >= Group)];
        _dimensions = dimensions;
        _count = ordered.Length;
        _oneGroupCount = ordered.Count(table => table.Knots.Length < Group);
        _fourScales = memory.Allocate<FourScales>(Blocking.Blocks(ordered.Length, 4));
        _curves = memory.Allocate<Curve>(ordered.Length);

        long SegmentsLength(ColumnTable table) => 2L * (table.Knots.Length + 1) * dimensions;
        float* segments = memory.Allocate<float>(ordered.Sum(SegmentsLength));
        foreach ((int place, ColumnTable table) in ordered.Index())
        {
            float[] knots = _fourScales[place / 4].Pack(place % 4, table);
            _curves[place].Pack(table, knots, dimensions, segments);
            segments += SegmentsLength(table);
        }
    }

    public static bool Suits(ColumnTable table)
    {
        double[] knots = table.Knots;
        if (knots.Length is 0 or >= Group * Group || table.Cycle != default)
            return false;
        double range = knots[^1] - knots[0];
        return range is 0 or (> 1e-200 and < 1e200) && OriginOf(knots) is not null;
    }

    /// <summary>Adds the vector of each curve to a point.</summary>
    [MethodImpl(Jit.Inline)]
    public void AddTo<TVector, TLanes, TInput, TForm>(TInput* row, float* point)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TForm : struct, IRowForm
    {
        Unsafe.SkipInit(out Found found);
        nint dimensions = _dimensions;
        for (nint first = 0; first < _count; first += Batch)
        {
            nint count = Find<TInput, TForm>(row, first, &found);
            for (nint d = 0; d < dimensions; d += PointSum<TVector, TLanes>.Length)
            {
                PointSum<TVector, TLanes> sum = default;
                sum.Add(point + d);
                for (nint i = 0; i < count; i++)
                {
                    float* start = (float*)found.Segments[i] + d;
                    sum.AddLine(start, found.Values[i], start + dimensions);
                }
                sum.Store(point + d);
            }
        }
    }

    /// <summary>Adds scale × (its vector · gradient) to the effect of each curve's input.</summary>
    [MethodImpl(Jit.Loop)]
    public void Project<TVector, TLanes, TForm>(double* row, float* gradient, double scale, Span<double> effects)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
        where TForm : struct, IRowForm
    {
        Unsafe.SkipInit(out Found found);
        nint dimensions = _dimensions;
        for (nint first = 0; first < _count; first += Batch)
        {
            nint count = Find<double, TForm>(row, first, &found);
            for (nint i = 0; i < count; i++)
            {
                float* start = (float*)found.Segments[i];
                TVector beyond = TLanes.Broadcast(found.Values[i]);
                TVector sum = default;
                for (nint d = 0; d < dimensions; d += TLanes.Count)
                {
                    TVector slope = TLanes.Load(start + dimensions + d);
                    TVector vector = TLanes.MultiplyAdd(beyond, slope, TLanes.Load(start + d));
                    sum = TLanes.MultiplyAdd(vector, TLanes.Load(gradient + d), sum);
                }
                effects[_curves[first + i].Input] += scale * TLanes.Sum(sum);
            }
        }
    }

    /// <summary>The knot nearest to the middle one from which floats tell all knots apart; null if none is.</summary>
    private static double? OriginOf(double[] knots)
    {
        bool Resolves(double origin, int k)
        {
            double size = Math.Max(Math.Abs(knots[k] - origin), Math.Abs(knots[k - 1] - origin));
            return knots[k] - knots[k - 1] >= Math.Max(MinStep * size, 1e-20 * (knots[^1] - knots[0]));
        }

        foreach (int place in Enumerable.Range(0, knots.Length).OrderBy(place => Math.Abs(place - knots.Length / 2)))
        {
            if (Enumerable.Range(1, knots.Length - 1).All(k => Resolves(knots[place], k)))
                return knots[place];
        }
        return null;
    }

    [MethodImpl(Jit.Inline)]
    private static nint CountAtOrBelow(float* knots, float* value)
    {
        if (Vector256.IsHardwareAccelerated)
        {
            Vector256<float> passed = Vector256.GreaterThanOrEqual(Vector256.Create(*value), Vector256.Load(knots));
            return (nint)(uint)BitOperations.PopCount(passed.ExtractMostSignificantBits());
        }
        Vector128<float> values = Vector128.Create(*value);
        Vector128<int> first = Vector128.GreaterThanOrEqual(values, Vector128.Load(knots)).AsInt32();
        Vector128<int> second = Vector128.GreaterThanOrEqual(values, Vector128.Load(knots + 4)).AsInt32();
        return -Vector128.Sum(first + second);
    }

    /// <summary>Finds the segments of one batch of curves, and returns their number.</summary>
    [MethodImpl(Jit.Loop)]
    private nint Find<TInput, TForm>(TInput* row, nint first, Found* found)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TForm : struct, IRowForm
    {
        nint count = Math.Min(_count - first, Batch);
        FourScales* scales = _fourScales + (first >> 2);
        for (nint i = 0; i < count; i += 4)
            FourScales.Apply<TInput, TForm>(scales++, row).Store(found->Values + i);

        nint segmentLength = 2 * _dimensions;
        nint oneGroupCount = Math.Min(_oneGroupCount - first, count);
        Curve* curve = _curves + first;
        for (nint i = 0; i < count; i++, curve++)
        {
            float* value = found->Values + i;
            nint groupStart = i < oneGroupCount ? 0 : Group * CountAtOrBelow(curve->Pivots, value);
            nint segment = groupStart + CountAtOrBelow(curve->Knots + groupStart, value) - 1;
            *value -= curve->Knots[segment];
            found->Segments[i] = (long)(curve->Segments + segmentLength * segment);
        }
        return count;
    }

    private struct Found
    {
        /// <summary>Each curve's scaled value, and then how far that lies beyond its segment's knot.</summary>
        public fixed float Values[Batch];

        /// <summary>Addresses. A fixed buffer cannot hold pointers.</summary>
        public fixed long Segments[Batch];
    }

    /// <summary>Scales the values of four curves to floats. It starts in double, so offsets cost no digits.</summary>
    private struct FourScales
    {
        private fixed double _origins[4], _scales[4];
        private fixed float _lows[4], _highs[4];
        private fixed int _inputs[4], _features[4];

        [MethodImpl(Jit.Inline)]
        public static Vector128<float> Apply<TInput, TForm>(FourScales* scales, TInput* row)
            where TInput : unmanaged, IFloatingPointIeee754<TInput>
            where TForm : struct, IRowForm
        {
            int* places = TForm.IsWide ? scales->_features : scales->_inputs;
            Vector128<double> lower = Pair(row, places) - Vector128.Load(scales->_origins);
            Vector128<double> upper = Pair(row, places + 2) - Vector128.Load(scales->_origins + 2);
            lower *= Vector128.Load(scales->_scales);
            upper *= Vector128.Load(scales->_scales + 2);

            Vector128<float> values = Vector128.Narrow(lower, upper);
            Vector128<float> held = Vector128.MaxNative(values, Vector128.Load(scales->_lows));
            held = Vector128.MinNative(held, Vector128.Load(scales->_highs));
            return Vector128.ConditionalSelect(Vector128.IsNaN(values), Vector128.Create(GapKnot), held);
        }

        /// <summary>Takes a curve into a lane, and returns its scaled knots, with that of a gap as the last.</summary>
        public float[] Pack(int lane, ColumnTable table)
        {
            double[] knots = table.Knots;
            double origin = OriginOf(knots)!.Value;
            double scale = knots.Length == 1 ? 1 : Math.ScaleB(1, -Math.ILogB(knots[^1] - knots[0]));
            float[] scaled = Array.ConvertAll(knots, knot => (float)((knot - origin) * scale));
            _origins[lane] = origin;
            _scales[lane] = scale;
            _lows[lane] = scaled[0];
            _highs[lane] = scaled[^1];
            _inputs[lane] = table.Input;
            _features[lane] = table.Feature;
            return [.. scaled, GapKnot];
        }

        [MethodImpl(Jit.Inline)]
        private static Vector128<double> Pair<TInput>(TInput* row, int* places)
            where TInput : unmanaged, IFloatingPointIeee754<TInput> =>
            Vector128.Create(double.CreateTruncating(row[places[0]]), double.CreateTruncating(row[places[1]]));
    }

    /// <summary>Five whole cache lines, so that no comparison reads two.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 320)]
    private struct Curve
    {
        /// <summary>For each knot, its vector and the slope after it.</summary>
        public float* Segments;

        public int Input;

        private fixed int _padding[5];

        /// <summary>The first knot of each later group.</summary>
        public fixed float Pivots[Group];

        /// <summary>Padded with infinity.</summary>
        public fixed float Knots[Group * Group];

        public void Pack(ColumnTable table, float[] knots, int dimensions, float* segments)
        {
            Input = table.Input;
            Segments = segments;
            float KnotAt(int place) => place < knots.Length ? knots[place] : float.PositiveInfinity;
            for (int k = 0; k < Group * Group; k++)
                Knots[k] = KnotAt(k);
            for (int group = 0; group < Group; group++)
                Pivots[group] = KnotAt((group + 1) * Group);

            for (int k = 0; k < knots.Length; k++)
            {
                float* start = segments + 2 * k * dimensions;
                for (int d = 0; d < dimensions; d++)
                    start[d] = (float)table.Vectors[k * dimensions + d];

                // The curve is flat after its last knot, and so is a gap.
                for (int d = 0; d < dimensions && k + 1 < table.Knots.Length; d++)
                {
                    double rise = table.Vectors[(k + 1) * dimensions + d] - table.Vectors[k * dimensions + d];
                    start[dimensions + d] = (float)(rise / ((double)knots[k + 1] - knots[k]));
                }
            }
        }
    }
}
