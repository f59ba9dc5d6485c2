using System.Runtime.CompilerServices;

namespace FastKernelCore;

// The kernel values of a block, and their gradients.
internal sealed unsafe partial class BlockMath<TVector, TLanes>
{
    /// <summary>Takes half a squared distance.</summary>
    private readonly NegativeExp<float> _exp = new(rate: 1);

    [MethodImpl(Jit.Hot)]
    public override void Gaussians(
        ReadOnlySpan<float> points, ReadOnlySpan<float> centers, Span<float> widePoints, Span<float> kernel)
    {
        int dimensions = points.Length / Rows;
        float* rowNorms = stackalloc float[Rows];
        fixed (float* from = points, wide = widePoints)
        {
            for (int row = 0; row < Rows; row++)
                rowNorms[row] = HalfNorm(from + row * dimensions, dimensions);
            for (nint d = 0; d < dimensions; d += 4)
                TransposeFour(from + d, dimensions, wide + d * Rows);
        }

        kernel.Clear();
        AddProduct(centers, transposed: false, widePoints, Rows, kernel);
        fixed (float* center = centers, values = kernel)
            ProductsToGaussians(center, kernel.Length / Rows, dimensions, rowNorms, values);
    }

    [MethodImpl(Jit.Hot)]
    public override void GaussianGradients(
        ReadOnlySpan<float> coefficients, ReadOnlySpan<float> outputGradient, Span<float> kernel,
        ReadOnlySpan<float> points, ReadOnlySpan<float> centers, Span<float> pointGradient, Span<float> centerGradient)
    {
        // With p = gradient × kernel value, a point z gets Σ p (c − z), and a center c gets Σ p (z − c).
        int dimensions = points.Length / Rows, count = kernel.Length / Rows, outputs = outputGradient.Length / Rows;
        float* rowSums = stackalloc float[Rows];
        new Span<float>(rowSums, Rows).Clear();
        fixed (float* weights = coefficients, gradient = outputGradient, values = kernel)
        fixed (float* center = centers, point = points, centerResult = centerGradient, pointResult = pointGradient)
        {
            for (nint c = 0; c < count; c++)
            {
                TVector sum =
                    TLanes.Broadcast(-Weigh(weights + c, count, gradient, outputs, values + c * Rows, rowSums));
                for (nint d = c * dimensions; d < (c + 1) * dimensions; d += TLanes.Count)
                    AddScaled(centerResult + d, sum, TLanes.Load(center + d));
            }
            for (nint row = 0; row < Rows; row++)
            {
                TVector sum = TLanes.Broadcast(-rowSums[row]);
                for (nint d = row * dimensions; d < (row + 1) * dimensions; d += TLanes.Count)
                    TLanes.Store(TLanes.Multiply(sum, TLanes.Load(point + d)), pointResult + d);
            }
        }
        AddProduct(kernel, transposed: true, centers, dimensions, pointGradient);
        AddProduct(kernel, transposed: false, points, dimensions, centerGradient);
    }

    [MethodImpl(Jit.Inline)]
    private static float HalfNorm(float* vector, nint dimensions)
    {
        TVector squares = default;
        for (nint d = 0; d < dimensions; d += TLanes.Count)
            squares = AddLaneProducts(vector + d, vector + d, squares);
        return 0.5f * TLanes.Sum(squares);
    }

    [MethodImpl(Jit.Inline)]
    private static void TransposeFour(float* points, nint dimensions, float* wide)
    {
        for (float* end = wide + Rows; wide < end; wide++, points += dimensions)
        {
            wide[0] = points[0];
            wide[Rows] = points[1];
            wide[2 * Rows] = points[2];
            wide[3 * Rows] = points[3];
        }
    }

    /// <summary>Rounding can leave a tiny negative number where a point is on a center.</summary>
    [MethodImpl(Jit.Inline)]
    private static TVector HalfDistance(TVector centerNorm, float* rowNorms, float* products) =>
        TLanes.Max(TLanes.Subtract(TLanes.Add(centerNorm, TLanes.Load(rowNorms)), TLanes.Load(products)), default);

    /// <summary>Multiplies one center's kernel values by the gradient by them, and returns their sum.</summary>
    [MethodImpl(Jit.Inline)]
    private static float Weigh(
        float* weights, nint stride, float* gradient, nint outputs, float* values, float* rowSums)
    {
        int lanes = TLanes.Count;
        TVector total = default;
        for (int i = 0; i < Rows; i += 4 * lanes)
        {
            TVector g0 = default, g1 = default, g2 = default, g3 = default;
            for (nint output = 0; output < outputs; output++)
            {
                TVector weight = TLanes.Broadcast(weights[output * stride]);
                float* own = gradient + output * Rows + i;
                g0 = TLanes.MultiplyAdd(weight, TLanes.Load(own), g0);
                g1 = TLanes.MultiplyAdd(weight, TLanes.Load(own + lanes), g1);
                g2 = TLanes.MultiplyAdd(weight, TLanes.Load(own + 2 * lanes), g2);
                g3 = TLanes.MultiplyAdd(weight, TLanes.Load(own + 3 * lanes), g3);
            }
            g0 = Replace(values + i, g0, rowSums + i);
            g1 = Replace(values + i + lanes, g1, rowSums + i + lanes);
            g2 = Replace(values + i + 2 * lanes, g2, rowSums + i + 2 * lanes);
            g3 = Replace(values + i + 3 * lanes, g3, rowSums + i + 3 * lanes);
            total = TLanes.Add(total, TLanes.Add(TLanes.Add(g0, g1), TLanes.Add(g2, g3)));
        }
        return TLanes.Sum(total);
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Replace(float* values, TVector gradient, float* rowSums)
    {
        TVector product = TLanes.Multiply(gradient, TLanes.Load(values));
        TLanes.Store(product, values);
        TLanes.Store(TLanes.Add(product, TLanes.Load(rowSums)), rowSums);
        return product;
    }

    [MethodImpl(Jit.Loop)]
    private void ProductsToGaussians(float* centers, nint count, nint dimensions, float* rowNorms, float* values)
    {
        int lanes = TLanes.Count;
        NegativeExp<float> exp = _exp;
        for (nint c = 0; c < count; c++, values += Rows)
        {
            TVector norm = TLanes.Broadcast(HalfNorm(centers + c * dimensions, dimensions));
            for (int i = 0; i < Rows; i += 4 * lanes)
            {
                TVector x0 = HalfDistance(norm, rowNorms + i, values + i);
                TVector x1 = HalfDistance(norm, rowNorms + i + lanes, values + i + lanes);
                TVector x2 = HalfDistance(norm, rowNorms + i + 2 * lanes, values + i + 2 * lanes);
                TVector x3 = HalfDistance(norm, rowNorms + i + 3 * lanes, values + i + 3 * lanes);
                exp.Apply<TVector, TLanes>(ref x0, ref x1, ref x2, ref x3);
                TLanes.Store(x0, values + i);
                TLanes.Store(x1, values + i + lanes);
                TLanes.Store(x2, values + i + 2 * lanes);
                TLanes.Store(x3, values + i + 3 * lanes);
            }
        }
    }
}
