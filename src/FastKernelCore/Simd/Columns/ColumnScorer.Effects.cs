using System.Runtime.CompilerServices;

namespace FastKernelCore;

// Effects: column j's is eⱼ · g, for the mean gradient g = ∫₀¹ ∇f(tz) dt.
// With I₀ = ∫ k dt and I₁ = ∫ t k dt along that ray, g = B + 2γ Σ a (c I₀ − z I₁).
// Added curves are no part of f here.
internal abstract unsafe partial class ColumnScorer
{
    /// <summary>Writes each input's effect on one output, and returns that output at z = 0.</summary>
    public abstract double Explain(ReadOnlySpan<double> row, int output, Span<double> effects);

    /// <inheritdoc cref="Explain"/>
    public abstract double ExplainCompact(ReadOnlySpan<double> row, int output, Span<double> effects);

    /// <summary>What effects need of a head, besides what scoring does.</summary>
    private readonly struct Ray
    {
        public Ray(GaussianHead head, int dimensions, int padded)
        {
            Gamma = (float)head.Gamma;
            Centers = Aligned.Allocate<float>((long)padded * dimensions);
            AtOrigin = new double[head.Intercepts.Length];
            for (int c = 0; c < head.Centers.Length / dimensions; c++)
            {
                double squares = 0;
                for (int i = c * dimensions; i < (c + 1) * dimensions; i++)
                {
                    float value = (float)head.Centers[i];
                    Centers.AsSpan()[i] = value;
                    squares += (double)value * value;
                }
                double kernel = Math.Exp(-head.Gamma * squares);
                for (int output = 0; output < AtOrigin.Length; output++)
                    AtOrigin[output] += kernel * head.Coefficients[c * AtOrigin.Length + output];
            }
        }

        public float Gamma { get; }

        /// <summary>Row-major, pinned, and padded with zeros.</summary>
        public ArraySegment<float> Centers { get; }

        /// <summary>Σ a k(c, 0), for each output.</summary>
        public double[] AtOrigin { get; }
    }

    private sealed partial class Fused<TVector, TLanes>
    {
        /// <summary>Up to this γ‖z‖², four nodes are exact to rounding, and the closed form is not.</summary>
        private const float MaxShortRay = 0.5f;

        // Gauss and Legendre's rule of four nodes on [0, 1], which is symmetric.
        private const float OuterNode = 0.0694318442f, OuterWeight = 0.173927423f;
        private const float InnerNode = 0.330009478f, InnerWeight = 0.326072577f;

        private readonly Ray _ray;

        [MethodImpl(Jit.Loop)]
        public override double Explain(ReadOnlySpan<double> row, int output, Span<double> effects) =>
            Explain<WideForm>(row, output, effects);

        [MethodImpl(Jit.Loop)]
        public override double ExplainCompact(ReadOnlySpan<double> row, int output, Span<double> effects) =>
            Explain<CompactForm>(row, output, effects);

        /// <summary>‖c − tz‖² / 2, from ‖c‖² / 2, z · c and ‖z‖² / 2.</summary>
        [MethodImpl(Jit.Inline)]
        private static TVector AlongRay(float t, TVector halfNorms, TVector products, float halfSquare)
        {
            TVector sum = TLanes.Add(halfNorms, TLanes.Broadcast(t * t * halfSquare));
            return TLanes.Max(TLanes.MultiplyAdd(products, TLanes.Broadcast(-t), sum), default);
        }

        [MethodImpl(Jit.Inline)]
        private static TVector AddScaled(float factor, TVector vector, TVector sum) =>
            TLanes.MultiplyAdd(TLanes.Broadcast(factor), vector, sum);

        [MethodImpl(Jit.Inline)]
        private double Explain<TForm>(ReadOnlySpan<double> row, int output, Span<double> effects)
            where TForm : struct, IRowForm
        {
            Unsafe.SkipInit(out Point point);
            Unsafe.SkipInit(out Point gradient);
            fixed (double* values = row)
                _columns.Embed<TVector, TLanes, double, TForm>(values, row.Length, (float*)&point);
            MeanGradient((float*)&point, output, (float*)&gradient);
            _columns.Project<TVector, TLanes, TForm>(row, (float*)&gradient, _scales[output], effects);
            return _intercepts[output] + _ray.AtOrigin[output];
        }

        [MethodImpl(Jit.Loop)]
        private void MeanGradient(float* point, int output, float* gradient)
        {
            nint dimensions = _dimensions, padded = _padded;
            byte* stack = stackalloc byte[2 * (int)padded * sizeof(float) + Blocking.Alignment];
            float* halfNorms = (float*)Aligned.Up(stack), terms = halfNorms + padded;
            float* weights = _weights + output * (padded + dimensions);
            float square = Products(point, halfNorms, terms);
            float along = _ray.Gamma * square <= MaxShortRay
                ? IntegrateShort(square, weights, halfNorms, terms)
                : IntegrateLong(square, weights, halfNorms, terms, (float)(_ray.AtOrigin[output] / _scales[output]));

            float* centers = (float*)Unsafe.AsPointer(ref _ray.Centers.Array![_ray.Centers.Offset]);
            for (nint d = 0; d < dimensions; d += TLanes.Count)
            {
                TVector s0 = default, s1 = default, s2 = default, s3 = default;
                float* center = centers + d;
                for (nint c = 0; c < padded; c += 4, center += 4 * dimensions)
                {
                    s0 = AddScaled(terms[c], TLanes.Load(center), s0);
                    s1 = AddScaled(terms[c + 1], TLanes.Load(center + dimensions), s1);
                    s2 = AddScaled(terms[c + 2], TLanes.Load(center + 2 * dimensions), s2);
                    s3 = AddScaled(terms[c + 3], TLanes.Load(center + 3 * dimensions), s3);
                }
                TVector sum = TLanes.Add(TLanes.Add(s0, s1), TLanes.Add(s2, s3));
                TVector rest = AddScaled(along, TLanes.Load(point + d), TLanes.Load(weights + padded + d));
                TLanes.Store(AddScaled(2 * _ray.Gamma, sum, rest), gradient + d);
            }
            GC.KeepAlive(this);
        }

        /// <summary>Writes ‖c‖² / 2 and z · c for each center, and returns ‖z‖².</summary>
        [MethodImpl(Jit.Inline)]
        private float Products(float* point, float* halfNorms, float* products)
        {
            int lanes = TLanes.Count;
            float* panel = _panels;
            for (nint c = 0; c < _padded; c += Panel)
            {
                for (int v = 0; v < Panel; v += lanes)
                    TLanes.Store(TLanes.Load(panel + v), halfNorms + c + v);
                panel += Panel;
                TVector s0 = default, s1 = default, s2 = default, s3 = default;
                for (float* z = point, end = point + _dimensions; z < end; z += 2, panel += 2 * Panel)
                {
                    AddDimension(z[0], panel, ref s0, ref s1, ref s2, ref s3);
                    AddDimension(z[1], panel + Panel, ref s0, ref s1, ref s2, ref s3);
                }

                // The panels hold minus the centers.
                TLanes.Store(TLanes.Subtract(default, s0), products + c);
                TLanes.Store(TLanes.Subtract(default, s1), products + c + lanes);
                TLanes.Store(TLanes.Subtract(default, s2), products + c + 2 * lanes);
                TLanes.Store(TLanes.Subtract(default, s3), products + c + 3 * lanes);
            }

            TVector squares = default;
            for (nint d = 0; d < _dimensions; d += lanes)
                squares = AddProduct(point + d, TLanes.Load(point + d), squares);
            return TLanes.Sum(squares);
        }

        /// <summary>Replaces each term z · c with a I₀, and returns −2γ Σ a I₁.</summary>
        [MethodImpl(Jit.Loop)]
        private float IntegrateShort(float square, float* weights, float* halfNorms, float* terms)
        {
            TVector moments = default;
            for (nint c = 0; c < _padded; c += TLanes.Count)
            {
                TVector norms = TLanes.Load(halfNorms + c), products = TLanes.Load(terms + c);
                TVector k0 = AlongRay(OuterNode, norms, products, square / 2);
                TVector k1 = AlongRay(InnerNode, norms, products, square / 2);
                TVector k2 = AlongRay(1 - InnerNode, norms, products, square / 2);
                TVector k3 = AlongRay(1 - OuterNode, norms, products, square / 2);
                _exp.Apply<TVector, TLanes>(ref k0, ref k1, ref k2, ref k3);

                TVector mean = AddScaled(OuterWeight, TLanes.Add(k0, k3), default);
                mean = AddScaled(InnerWeight, TLanes.Add(k1, k2), mean);
                TLanes.Store(TLanes.Multiply(TLanes.Load(weights + c), mean), terms + c);
                TVector moment = AddScaled(OuterWeight * OuterNode, k0, default);
                moment = AddScaled(InnerWeight * InnerNode, k1, moment);
                moment = AddScaled(InnerWeight * (1 - InnerNode), k2, moment);
                moment = AddScaled(OuterWeight * (1 - OuterNode), k3, moment);
                moments = AddProduct(weights + c, moment, moments);
            }
            return -2 * _ray.Gamma * TLanes.Sum(moments);
        }

        /// <summary>
        /// The same in closed form. I₁ follows from k(z) − k(0) = 2γ (z · c I₀ − ‖z‖² I₁),
        /// so the effects have their right sum whatever the error of I₀.
        /// </summary>
        [MethodImpl(Jit.Loop)]
        private float IntegrateLong(float square, float* weights, float* halfNorms, float* terms, float atOrigin)
        {
            int lanes = TLanes.Count;
            float inverse = 1 / square, length = MathF.Sqrt(_ray.Gamma * square);
            TVector lengths = TLanes.Broadcast(length), toFoot = TLanes.Broadcast(length * inverse);
            TVector widths = TLanes.Broadcast(MathF.Sqrt(MathF.PI) / 2 / length);
            TVector toLine = TLanes.Broadcast(-inverse / 2), atEnd = default, across = default;
            for (nint c = 0; c < _padded; c += 2 * lanes)
            {
                // The kernel at the ray's end, and at its peak: where the ray's line passes nearest to the center.
                TVector n0 = TLanes.Load(halfNorms + c), n1 = TLanes.Load(halfNorms + c + lanes);
                TVector p0 = TLanes.Load(terms + c), p1 = TLanes.Load(terms + c + lanes);
                TVector end0 = AlongRay(1, n0, p0, square / 2), end1 = AlongRay(1, n1, p1, square / 2);
                TVector peak0 = TLanes.Max(TLanes.MultiplyAdd(TLanes.Multiply(p0, toLine), p0, n0), default);
                TVector peak1 = TLanes.Max(TLanes.MultiplyAdd(TLanes.Multiply(p1, toLine), p1, n1), default);
                _exp.Apply<TVector, TLanes>(ref end0, ref end1, ref peak0, ref peak1);
                atEnd = AddProduct(weights + c + lanes, end1, AddProduct(weights + c, end0, atEnd));

                TVector t0 = Term(weights + c, TLanes.Multiply(peak0, widths), TLanes.Multiply(p0, toFoot), lengths);
                TVector t1 = Term(
                    weights + c + lanes, TLanes.Multiply(peak1, widths), TLanes.Multiply(p1, toFoot), lengths);
                TLanes.Store(t0, terms + c);
                TLanes.Store(t1, terms + c + lanes);
                across = TLanes.MultiplyAdd(t1, p1, TLanes.MultiplyAdd(t0, p0, across));
            }
            return (TLanes.Sum(AddScaled(-2 * _ray.Gamma, across, atEnd)) - atOrigin) * inverse;
        }

        /// <summary>a I₀ = a × height × (erf(foot) + erf(length − foot)), in the kernel's units.</summary>
        [MethodImpl(Jit.Inline)]
        private static TVector Term(float* weights, TVector height, TVector foot, TVector length) => TLanes.Multiply(
            TLanes.Multiply(TLanes.Load(weights), height),
            ErrorFunction<TVector, TLanes>.Sum(foot, TLanes.Subtract(length, foot)));
    }
}
