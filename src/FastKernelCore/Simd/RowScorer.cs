using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FastKernelCore;

/// <summary>
/// One row to one output in a single call: check, map, distances, exp and sum. For a small model, choosing the loops
/// anew for each row would take longer than running them, so they are chosen once. It rounds as a batch does.
/// </summary>
internal abstract unsafe class RowScorer
{
    /// <summary>The most values in a mapped row, which stays on the stack.</summary>
    private const int MaxDimensions = 256;

    /// <summary>
    /// Not finite if a value of the row is not, or the sum overflows. The row has the model's length.
    /// </summary>
    public abstract double Score(ReadOnlySpan<double> row);

    /// <inheritdoc cref="Score(ReadOnlySpan{double})"/>
    public abstract double Score(ReadOnlySpan<float> row);

    /// <summary>Null for a model that the general loops serve as well.</summary>
    /// <param name="centers">The packed centers.</param>
    /// <param name="coefficients">The centers' coefficients.</param>
    /// <param name="means">Of a scaling, or empty.</param>
    /// <param name="factors">Of a scaling, or empty.</param>
    /// <param name="warp">The map, if it is no scaling.</param>
    public static RowScorer? For<T>(
        PanelStore<T> centers, CoefficientStore<T> coefficients, double[] means, double[] factors, WarpStore? warp)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ref readonly Panels<T> panels = ref centers.Panels;
        bool oneOutput = coefficients.Coefficients.Stored == 1;
        bool small = panels.Count <= coefficients.Coefficients.Block && panels.Features <= MaxDimensions;
        bool radial = panels.Formula.Kind
            is FormulaKind.Gaussian or FormulaKind.Laplacian or FormulaKind.Matern32 or FormulaKind.Matern52;
        if (!oneOutput || !small || !radial)
            return null;
        var maker = new Maker<T>(new(centers, coefficients, means, factors, warp));
        Lanes.Run<T, Maker<T>>(ref maker);
        return maker.Made;
    }

    private sealed record Parts<T>(
        PanelStore<T> Centers, CoefficientStore<T> Coefficients, double[] Means, double[] Factors, WarpStore? Warp)
        where T : unmanaged, IFloatingPointIeee754<T>;

    private struct Maker<T>(Parts<T> parts) : IVectorWork<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        public RowScorer? Made { get; private set; }

        public void Run<TVector, TLanes>()
            where TVector : unmanaged
            where TLanes : struct, ILanes<TVector, T>
        {
            Formula<T> formula = parts.Centers.Panels.Formula;
            Made = formula.Kind switch
            {
                FormulaKind.Gaussian =>
                    new Fused<T, TVector, TLanes, GaussianProfile<T>>(parts, new(formula.NegativeExp)),
                FormulaKind.Laplacian =>
                    new Fused<T, TVector, TLanes, LaplacianProfile<T>>(parts, new(formula.NegativeExp)),
                FormulaKind.Matern32 or FormulaKind.Matern52 =>
                    new Fused<T, TVector, TLanes, MaternProfile<T>>(parts, formula.Matern),
                _ => throw new UnreachableException(),
            };
        }
    }

    [InlineArray(MaxDimensions)]
    private struct MappedRow<T>
    {
        private T _first;
    }

    private sealed class Fused<T, TVector, TLanes, TProfile>(Parts<T> parts, TProfile profile) : RowScorer
        where T : unmanaged, IFloatingPointIeee754<T>
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
        where TProfile : struct, IProfile<T>
    {
        /// <summary>Keeps the pinned memory behind the pointers alive.</summary>
        private readonly Parts<T> _parts = parts;

        private readonly T* _panels = parts.Centers.Panels.Values, _weights = parts.Coefficients.Coefficients.Values;
        private readonly T* _shift = parts.Centers.Panels.Shift;
        private readonly T _intercept = *parts.Coefficients.Coefficients.Intercepts;
        private readonly nint _dimensions = parts.Centers.Panels.Features, _centers = parts.Centers.Panels.Count;
        private readonly double[] _means = parts.Means, _factors = parts.Factors;
        private readonly WarpStore? _warp = parts.Warp;

        [MethodImpl(Jit.Loop)]
        public override double Score(ReadOnlySpan<double> row) => Run(row);

        [MethodImpl(Jit.Loop)]
        public override double Score(ReadOnlySpan<float> row) => Run(row);

        [MethodImpl(Jit.Inline)]
        private double Run<TInput>(ReadOnlySpan<TInput> row)
            where TInput : unmanaged, IFloatingPointIeee754<TInput>
        {
            Unsafe.SkipInit(out MappedRow<T> buffer);
            T* mapped = (T*)&buffer;
            if (!(_warp is null ? Scale(row, mapped) : Warp(row, mapped)))
                return double.NaN;

            // The first loop that suits the model. Written as if statements, the JIT would order them otherwise.
            T sum = typeof(TProfile) == typeof(GaussianProfile<T>) && _shift != null ? ShortForm(mapped)
                : _centers <= 2 * TLanes.Count ? HalfPanel(mapped)
                : _centers <= (TLanes.HasManyRegisters ? 8 : 4) * TLanes.Count ? FewPanels(mapped)
                : KernelStrip<T, TVector, TLanes, DifferenceStep, TProfile>.Row<WeightedSumSink>(
                    profile, _parts.Centers.Panels, 0, (int)_centers, mapped, T.Zero, _weights);
            GC.KeepAlive(this);
            return double.CreateTruncating(_intercept + sum);
        }

        [MethodImpl(Jit.Loop)]
        private bool Warp<TInput>(ReadOnlySpan<TInput> row, T* mapped)
            where TInput : unmanaged, IFloatingPointIeee754<TInput>
        {
            if (!AllFinite(row))
                return false;
            _warp!.Apply(row, new Span<T>(mapped, MaxDimensions));
            return true;
        }

        /// <summary>False if a value is not finite.</summary>
        [MethodImpl(Jit.Inline)]
        private bool Scale<TInput>(ReadOnlySpan<TInput> row, T* mapped)
            where TInput : unmanaged, IFloatingPointIeee754<TInput>
        {
            ref TInput values = ref MemoryMarshal.GetReference(row);
            ref double means = ref MemoryMarshal.GetArrayDataReference(_means);
            ref double factors = ref MemoryMarshal.GetArrayDataReference(_factors);
            nuint length = (nuint)row.Length, j = 0;
            if (typeof(TInput) == typeof(double) && typeof(T) == typeof(double) && Vector128.IsHardwareAccelerated)
            {
                // x − x is 0 only for a finite x.
                Vector128<double> zeros = default;
                for (; j + 2 <= length; j += 2)
                {
                    Vector128<double> x = Vector128.LoadUnsafe(ref Unsafe.As<TInput, double>(ref values), j);
                    zeros |= x - x;
                    Vector128<double> centred = x - Vector128.LoadUnsafe(ref means, j);
                    (centred * Vector128.LoadUnsafe(ref factors, j)).Store((double*)mapped + j);
                }
                if (zeros.AsInt64() != Vector128<long>.Zero)
                    return false;
            }
            for (; j < length; j++)
            {
                double x = double.CreateTruncating(Unsafe.Add(ref values, j));
                if (!double.IsFinite(x))
                    return false;
                mapped[j] = T.CreateTruncating((x - Unsafe.Add(ref means, j)) * Unsafe.Add(ref factors, j));
            }
            return true;
        }

        /// <summary>A row whose norm overflows is left to the general loops.</summary>
        [MethodImpl(Jit.Loop)]
        private T ShortForm(T* row)
        {
            T norm = T.Zero;
            for (nint j = 0; j < _dimensions; j++)
            {
                T value = row[j] -= _shift[j];
                norm = T.MultiplyAddEstimate(value, value, norm);
            }
            return !T.IsFinite(norm)
                ? T.NaN
                : KernelStrip<T, TVector, TLanes, ProductStep, TProfile>.Row<WeightedSumSink>(
                    profile, _parts.Centers.Panels, 0, (int)_centers, row, norm, _weights);
        }

        [MethodImpl(Jit.Inline)]
        private static bool AllFinite<TInput>(ReadOnlySpan<TInput> row)
            where TInput : unmanaged, IFloatingPointIeee754<TInput>
        {
            if (!Vector.IsHardwareAccelerated || row.Length < Vector<TInput>.Count)
            {
                TInput zero = TInput.Zero;
                foreach (TInput value in row)
                    zero += value - value;
                return zero == TInput.Zero;
            }

            // The last vector overlaps the one before it.
            Vector<TInput> finite = Vector.IsFinite(new Vector<TInput>(row[^Vector<TInput>.Count..]));
            for (int j = 0; j < row.Length - Vector<TInput>.Count; j += Vector<TInput>.Count)
                finite &= Vector.IsFinite(new Vector<TInput>(row[j..]));
            return Vector.AllWhereAllBitsSet(finite);
        }

        [MethodImpl(Jit.Loop)]
        private T HalfPanel(T* row)
        {
            int lanes = TLanes.Count;
            TVector s0 = default, s1 = default, unused2 = default, unused3 = default;
            for (T* panel = _panels, end = row + _dimensions; row < end; row++, panel += 4 * lanes)
            {
                TVector x = TLanes.Broadcast(*row);
                s0 = Tile<T, TVector, TLanes>.Add<DifferenceStep>(s0, x, TLanes.Load(panel));
                s1 = Tile<T, TVector, TLanes>.Add<DifferenceStep>(s1, x, TLanes.Load(panel + lanes));
            }
            profile.Apply<TVector, TLanes>(ref s0, ref s1, ref unused2, ref unused3);
            return TLanes.Sum(
                TLanes.MultiplyAdd(s1, TLanes.Load(_weights + lanes), TLanes.Multiply(s0, TLanes.Load(_weights))));
        }

        /// <summary>
        /// Two panels at most; with 16 registers one, since a loop would push the exp's constants onto the stack.
        /// </summary>
        [MethodImpl(Jit.Loop)]
        private T FewPanels(T* row)
        {
            int lanes = TLanes.Count;
            TVector total = default;
            T* panel = _panels, end = row + _dimensions, weights = _weights, last = weights + _centers;
            do
            {
                TVector s0 = default, s1 = default, s2 = default, s3 = default;
                for (T* value = row; value < end; value++, panel += 4 * lanes)
                {
                    KernelStrip<T, TVector, TLanes, DifferenceStep, TProfile>.AddFeature(
                        TLanes.Broadcast(*value), panel, ref s0, ref s1, ref s2, ref s3);
                }
                profile.Apply<TVector, TLanes>(ref s0, ref s1, ref s2, ref s3);
                total = TLanes.MultiplyAdd(
                    s1, TLanes.Load(weights + lanes), TLanes.MultiplyAdd(s0, TLanes.Load(weights), total));
                total = TLanes.MultiplyAdd(s2, TLanes.Load(weights + 2 * lanes), total);
                total = TLanes.MultiplyAdd(s3, TLanes.Load(weights + 3 * lanes), total);
                weights += 4 * lanes;
            }
            while (TLanes.HasManyRegisters && weights < last);
            return TLanes.Sum(total);
        }
    }
}
