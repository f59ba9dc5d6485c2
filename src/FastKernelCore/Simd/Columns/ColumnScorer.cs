using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A checked row to its outputs, in float: look up each column, add the vectors, one kernel row, and the sums. Each
/// output's scale and intercept are applied in double, so a large offset in a target costs no digits.
/// </summary>
internal abstract unsafe partial class ColumnScorer
{
    /// <summary>The most centers: their kernel values wait on the stack for a second output.</summary>
    public const int MaxCenters = 2048;

    public static ColumnScorer For(ColumnStore columns, GaussianHead head)
    {
        var maker = new Maker(columns, head);
        Lanes.Run<float, Maker>(ref maker);
        return maker.Made!;
    }

    /// <summary>The first output of a wide row.</summary>
    public abstract double First(ReadOnlySpan<double> row);

    /// <inheritdoc cref="First(ReadOnlySpan{double})"/>
    public abstract double First(ReadOnlySpan<float> row);

    public abstract double FirstOfCompact(ReadOnlySpan<double> row);

    /// <summary>As many of a wide row's outputs as there is room for.</summary>
    public abstract void Score(ReadOnlySpan<double> row, Span<double> outputs);

    /// <inheritdoc cref="Score(ReadOnlySpan{double}, Span{double})"/>
    public abstract void Score(ReadOnlySpan<float> row, Span<double> outputs);

    public abstract void ScoreCompact(ReadOnlySpan<double> row, Span<double> outputs);

    public abstract void ScoreSparse(ReadOnlySpan<int> inputs, ReadOnlySpan<double> values, Span<double> outputs);

    private struct Maker(ColumnStore columns, GaussianHead head) : IVectorWork<float>
    {
        public ColumnScorer? Made { get; private set; }

        public void Run<TVector, TLanes>()
            where TVector : unmanaged
            where TLanes : struct, ILanes<TVector, float> => Made = new Fused<TVector, TLanes>(columns, head);
    }

    [InlineArray(ColumnStore.MaxDimensions)]
    private struct Point
    {
        private float _first;
    }

    private sealed partial class Fused<TVector, TLanes> : ColumnScorer
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
    {
        private readonly ColumnStore _columns;
        private readonly NegativeExp<float> _exp;
        private readonly AddedCurve[] _added;
        private readonly double[] _scales, _intercepts;
        private readonly nint _dimensions, _padded;

        /// <summary>Keeps the pinned memory behind the pointers alive.</summary>
        private readonly ArraySegment<float> _memory;

        /// <summary>
        /// For each four vectors of centers: their half squared norms, and then minus each dimension.
        /// </summary>
        private readonly float* _panels;

        /// <summary>For each output: the coefficients, padded with zeros, and then the slopes.</summary>
        private readonly float* _weights;

        public Fused(ColumnStore columns, GaussianHead head)
        {
            int dimensions = columns.Dimensions, count = head.Centers.Length / dimensions;
            int outputs = head.Intercepts.Length;
            int padded = Blocking.Blocks(count, Panel) * Panel;
            _columns = columns;
            _exp = new NegativeExp<float>(2 * head.Gamma);
            _intercepts = head.Intercepts;
            _added = head.Added;
            _dimensions = dimensions;
            _padded = padded;
            _memory = Aligned.Allocate<float>((long)padded * (dimensions + 1) + (long)outputs * (padded + dimensions));
            _panels = (float*)Unsafe.AsPointer(ref _memory.Array![_memory.Offset]);
            _weights = _panels + padded * (dimensions + 1);

            for (int c = 0; c < count; c++)
            {
                float* own = _panels + c / Panel * Panel * (dimensions + 1) + c % Panel;
                double squares = 0;
                for (int d = 0; d < dimensions; d++)
                {
                    float value = (float)head.Centers[c * dimensions + d];
                    own[(d + 1) * Panel] = -value;
                    squares += (double)value * value;
                }
                *own = (float)(squares / 2);
            }
            _scales = [.. Enumerable.Range(0, outputs).Select(output => PackWeights(head, output, count))];
            _ray = new Ray(head, dimensions, padded);
        }

        private static int Panel
        {
            [MethodImpl(Jit.Inline)]
            get => 4 * TLanes.Count;
        }

        [MethodImpl(Jit.Loop)]
        public override double First(ReadOnlySpan<double> row) => First<double, WideForm>(row);

        [MethodImpl(Jit.Loop)]
        public override double First(ReadOnlySpan<float> row) => First<float, WideForm>(row);

        [MethodImpl(Jit.Loop)]
        public override double FirstOfCompact(ReadOnlySpan<double> row) => First<double, CompactForm>(row);

        [MethodImpl(Jit.Loop)]
        public override void Score(ReadOnlySpan<double> row, Span<double> outputs) =>
            Score<double, WideForm>(row, outputs);

        [MethodImpl(Jit.Loop)]
        public override void Score(ReadOnlySpan<float> row, Span<double> outputs) =>
            Score<float, WideForm>(row, outputs);

        [MethodImpl(Jit.Loop)]
        public override void ScoreCompact(ReadOnlySpan<double> row, Span<double> outputs) =>
            Score<double, CompactForm>(row, outputs);

        [MethodImpl(Jit.Loop)]
        public override void ScoreSparse(ReadOnlySpan<int> inputs, ReadOnlySpan<double> values, Span<double> outputs)
        {
            Unsafe.SkipInit(out Point point);
            _columns.Embed<TVector, TLanes>(inputs, values, (float*)&point);
            AllOutputs((float*)&point, outputs);
            foreach (AddedCurve curve in _added)
            {
                int cell = inputs.BinarySearch(curve.Input);
                curve.AddTo(outputs, cell >= 0 ? values[cell] : 0);
            }
        }

        [MethodImpl(Jit.Inline)]
        private static TVector AddProduct(float* left, TVector right, TVector sum) =>
            TLanes.MultiplyAdd(TLanes.Load(left), right, sum);

        [MethodImpl(Jit.Inline)]
        private double First<TInput, TForm>(ReadOnlySpan<TInput> row)
            where TInput : unmanaged, IFloatingPointIeee754<TInput>
            where TForm : struct, IRowForm
        {
            Unsafe.SkipInit(out Point point);
            fixed (TInput* values = row)
                _columns.Embed<TVector, TLanes, TInput, TForm>(values, row.Length, (float*)&point);
            double output = FirstOutput((float*)&point, kernel: null);
            return _added.Length == 0 ? output : WithAdded<TInput, TForm>(row, output);
        }

        [MethodImpl(Jit.Loop)]
        private double WithAdded<TInput, TForm>(ReadOnlySpan<TInput> row, double output)
            where TInput : unmanaged, IFloatingPointIeee754<TInput>
            where TForm : struct, IRowForm
        {
            AddCurves<TInput, TForm>(row, new Span<double>(ref output));
            return output;
        }

        [MethodImpl(Jit.Inline)]
        private void AddCurves<TInput, TForm>(ReadOnlySpan<TInput> row, Span<double> outputs)
            where TInput : unmanaged, IFloatingPointIeee754<TInput>
            where TForm : struct, IRowForm
        {
            foreach (AddedCurve curve in _added)
                curve.AddTo(outputs, double.CreateTruncating(row[TForm.IsWide ? curve.Feature : curve.Input]));
        }

        [MethodImpl(Jit.Inline)]
        private void Score<TInput, TForm>(ReadOnlySpan<TInput> row, Span<double> outputs)
            where TInput : unmanaged, IFloatingPointIeee754<TInput>
            where TForm : struct, IRowForm
        {
            Unsafe.SkipInit(out Point point);
            fixed (TInput* values = row)
                _columns.Embed<TVector, TLanes, TInput, TForm>(values, row.Length, (float*)&point);
            AllOutputs((float*)&point, outputs);
            AddCurves<TInput, TForm>(row, outputs);
        }

        /// <summary>
        /// Sums the first output as the kernel values come, and stores those if there is a place for them.
        /// </summary>
        [MethodImpl(Jit.Loop)]
        private double FirstOutput(float* point, float* kernel)
        {
            int lanes = TLanes.Count;
            nint dimensions = _dimensions, padded = _padded;
            float* weights = _weights, panel = _panels;
            TVector squares = default, even = default, odd = default;
            for (nint d = 0; d < dimensions; d += lanes)
            {
                TVector z = TLanes.Load(point + d);
                squares = TLanes.MultiplyAdd(z, z, squares);
                even = AddProduct(weights + padded + d, z, even);
            }

            float halfNorm = 0.5f * TLanes.Sum(squares);
            for (nint c = 0; c < padded; c += Panel)
            {
                // Even and odd dimensions have sums of their own, since four chains leave the multipliers idle.
                TVector s0 = TLanes.Load(panel), s1 = TLanes.Load(panel + lanes);
                TVector s2 = TLanes.Load(panel + 2 * lanes), s3 = TLanes.Load(panel + 3 * lanes);
                TVector t0 = TLanes.Broadcast(halfNorm), t1 = t0, t2 = t0, t3 = t0;
                panel += Panel;
                for (float* z = point, end = point + dimensions; z < end; z += 4, panel += 4 * Panel)
                {
                    AddDimension(z[0], panel, ref s0, ref s1, ref s2, ref s3);
                    AddDimension(z[1], panel + Panel, ref t0, ref t1, ref t2, ref t3);
                    AddDimension(z[2], panel + 2 * Panel, ref s0, ref s1, ref s2, ref s3);
                    AddDimension(z[3], panel + 3 * Panel, ref t0, ref t1, ref t2, ref t3);
                }

                // Rounding can leave a tiny negative number where the point is on a center.
                s0 = TLanes.Max(TLanes.Add(s0, t0), default);
                s1 = TLanes.Max(TLanes.Add(s1, t1), default);
                s2 = TLanes.Max(TLanes.Add(s2, t2), default);
                s3 = TLanes.Max(TLanes.Add(s3, t3), default);
                _exp.Apply<TVector, TLanes>(ref s0, ref s1, ref s2, ref s3);
                even = AddProduct(weights + c + 2 * lanes, s2, AddProduct(weights + c, s0, even));
                odd = AddProduct(weights + c + 3 * lanes, s3, AddProduct(weights + c + lanes, s1, odd));
                if (kernel == null)
                    continue;
                TLanes.Store(s0, kernel + c);
                TLanes.Store(s1, kernel + c + lanes);
                TLanes.Store(s2, kernel + c + 2 * lanes);
                TLanes.Store(s3, kernel + c + 3 * lanes);
            }
            double output = _intercepts[0] + _scales[0] * TLanes.Sum(TLanes.Add(even, odd));
            GC.KeepAlive(this);
            return output;
        }

        [MethodImpl(Jit.Inline)]
        private static void AddDimension(
            float z, float* centers, ref TVector s0, ref TVector s1, ref TVector s2, ref TVector s3)
        {
            TVector value = TLanes.Broadcast(z);
            s0 = AddProduct(centers, value, s0);
            s1 = AddProduct(centers + TLanes.Count, value, s1);
            s2 = AddProduct(centers + 2 * TLanes.Count, value, s2);
            s3 = AddProduct(centers + 3 * TLanes.Count, value, s3);
        }

        [MethodImpl(Jit.Loop)]
        private void AllOutputs(float* point, Span<double> outputs)
        {
            nint length = _padded + _dimensions;
            byte* stack = stackalloc byte[(int)length * sizeof(float) + Blocking.Alignment];
            float* features = (float*)Aligned.Up(stack);
            outputs[0] = FirstOutput(point, features);
            for (nint d = 0; d < _dimensions; d += TLanes.Count)
                TLanes.Store(TLanes.Load(point + d), features + _padded + d);

            // Four outputs at a time share each load of the features. Where fewer are left, the last is repeated.
            int last = outputs.Length - 1;
            for (int output = 1; output <= last; output += 4)
            {
                int second = Math.Min(output + 1, last), third = Math.Min(output + 2, last);
                int fourth = Math.Min(output + 3, last);
                float* w0 = _weights + output * length, w1 = _weights + second * length;
                float* w2 = _weights + third * length, w3 = _weights + fourth * length;
                TVector s0 = default, s1 = default, s2 = default, s3 = default;
                for (nint i = 0; i < length; i += TLanes.Count)
                {
                    TVector feature = TLanes.Load(features + i);
                    s0 = AddProduct(w0 + i, feature, s0);
                    s1 = AddProduct(w1 + i, feature, s1);
                    s2 = AddProduct(w2 + i, feature, s2);
                    s3 = AddProduct(w3 + i, feature, s3);
                }
                outputs[output] = _intercepts[output] + _scales[output] * TLanes.Sum(s0);
                outputs[second] = _intercepts[second] + _scales[second] * TLanes.Sum(s1);
                outputs[third] = _intercepts[third] + _scales[third] * TLanes.Sum(s2);
                outputs[fourth] = _intercepts[fourth] + _scales[fourth] * TLanes.Sum(s3);
            }
            GC.KeepAlive(this);
        }

        /// <summary>Packs one output's weights over a power of two that brings them near 1, and returns that.</summary>
        private double PackWeights(GaussianHead head, int output, int centers)
        {
            int outputs = head.Intercepts.Length;
            double[] own = new double[centers + _dimensions];
            for (int c = 0; c < centers; c++)
                own[c] = head.Coefficients[c * outputs + output];
            for (int d = 0; d < _dimensions; d++)
                own[centers + d] = head.Slopes[d * outputs + output];
            double largest = own.Max(Math.Abs);
            double scale = largest > 1e-300 ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
            float* weights = _weights + output * (_padded + _dimensions);
            for (int i = 0; i < own.Length; i++)
                weights[i < centers ? i : _padded + i - centers] = (float)(own[i] / scale);
            return scale;
        }
    }
}
