using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The gradient of any kernel expansion, averaged over a straight path, in double.</summary>
internal static class MeanGradient
{
    /// <summary>A shorter path, in sigmas, is lengthened to this: rounding would hide the change along it.</summary>
    private const double MinLength = 1e-7;

    /// <summary>In sigmas. Every radial kernel is below 1e-17 beyond it.</summary>
    private const double Reach = 40;

    /// <summary>The longest piece of the integral that gets one rule of eight nodes.</summary>
    private const double MaxPiece = 0.75;

    // The positive half of Gauss and Legendre's rule on [−1, 1].
    private static ReadOnlySpan<double> Nodes =>
        [0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363];

    private static ReadOnlySpan<double> Weights =>
        [0.362683783378362, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763];

    /// <summary>Writes the mean gradient of one output's kernel terms, and returns their sum at the start.</summary>
    /// <param name="pipeline">The expansion.</param>
    /// <param name="output">Which output.</param>
    /// <param name="start">Where the path starts.</param>
    /// <param name="step">From there to its end. It is overwritten.</param>
    /// <param name="gradient">The result.</param>
    public static double Of(
        ScoringPipeline pipeline, int output, ReadOnlySpan<double> start, Span<double> step, Span<double> gradient)
    {
        gradient.Clear();
        return pipeline.Kernel.Sigma is null
            ? OfProducts(pipeline, output, start, step, gradient)
            : OfDistances(pipeline, output, start, step, gradient);
    }

    /// <summary>The mean slope of xⁿ from a to b is Σ aⁱ bⁿ⁻¹⁻ⁱ, which has no division.</summary>
    private static double OfProducts(
        ScoringPipeline pipeline, int output, ReadOnlySpan<double> start, Span<double> step, Span<double> gradient)
    {
        Kernel kernel = pipeline.Kernel;
        double atStart = 0;
        for (int c = 0; c < pipeline.Centers.Count; c++)
        {
            ReadOnlySpan<double> center = pipeline.Centers[c];
            double from = kernel.Gamma * Vectors.Dot(center, start) + kernel.Offset;
            double to = from + kernel.Gamma * Vectors.Dot(center, step);
            double coefficient = pipeline.Coefficients[c, output];
            double slope = 0, power = 1;
            for (int i = 0; i < kernel.Degree; i++)
            {
                slope = slope * to + power;
                power *= from;
            }
            atStart += coefficient * power;
            Vectors.AddScaled(gradient, coefficient * kernel.Gamma * slope, center);
        }
        return atStart;
    }

    /// <summary>
    /// Along the path, a kernel's mean slope is its change over the length, so the effects have their right sum. Only
    /// the part across the path, towards the center, needs an integral.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double OfDistances(
        ScoringPipeline pipeline, int output, ReadOnlySpan<double> start, Span<double> step, Span<double> gradient)
    {
        Kernel kernel = pipeline.Kernel;
        if (Math.Sqrt(Vectors.Dot<double>(step, step)) < MinLength * kernel.Sigma!.Value / 2)
            step[0] += MinLength * kernel.Sigma.Value;
        double length = Math.Sqrt(Vectors.Dot<double>(step, step));
        double atStart = 0, along = 0, pulls = 0;
        for (int c = 0; c < pipeline.Centers.Count; c++)
        {
            ReadOnlySpan<double> center = pipeline.Centers[c];
            double toStart = 0, toEnd = 0, product = 0;
            for (int d = 0; d < center.Length; d++)
            {
                double offset = center[d] - start[d];
                toStart += offset * offset;
                toEnd += (offset - step[d]) * (offset - step[d]);
                product += offset * step[d];
            }

            // The center lies at the distance 'aside' from the point of the path that is 'foot' from its start.
            double coefficient = pipeline.Coefficients[c, output];
            double foot = product / length;
            double aside = Math.Sqrt(Math.Max(toStart - foot * foot, 0));
            double pull = coefficient * SlopeIntegral(kernel, aside, -foot, length - foot) / length;
            double first = coefficient * ValueAt(kernel, Math.Sqrt(toStart));
            Vectors.AddScaled(gradient, pull, center);
            pulls += pull;
            along += coefficient * ValueAt(kernel, Math.Sqrt(toEnd)) - first - pull * product;
            atStart += first;
        }
        Vectors.AddScaled(gradient, -pulls, start);
        Vectors.AddScaled<double>(gradient, along / length / length, step);
        return atStart;
    }

    /// <summary>∫ −k′(r) / r ds on a line that passes a center at s = 0, so that r² = s² + aside².</summary>
    /// <remarks>
    /// With s = aside × sinh v it is ∫ −k′(r) dv, which is smooth even at the Laplacian's peak.
    /// </remarks>
    [MethodImpl(Jit.Hot)]
    private static double SlopeIntegral(Kernel kernel, double aside, double from, double to)
    {
        double sigma = kernel.Sigma!.Value, reach = Reach * sigma;
        if (!(aside < reach))
            return 0;
        aside = Math.Max(aside, MinLength * sigma);
        double first = Math.Asinh(Math.Clamp(from, -reach, reach) / aside);
        double range = Math.Asinh(Math.Clamp(to, -reach, reach) / aside) - first;
        int pieces = (int)(range / MaxPiece) + 1;
        double half = range / pieces / 2, sum = 0;
        for (int piece = 0; piece < pieces; piece++)
        {
            double middle = first + (2 * piece + 1) * half;
            for (int node = 0; node < Nodes.Length; node++)
            {
                sum += Weights[node] * FallAt(kernel, aside * Math.Cosh(middle - half * Nodes[node]));
                sum += Weights[node] * FallAt(kernel, aside * Math.Cosh(middle + half * Nodes[node]));
            }
        }
        return half * sum;
    }

    private static double ValueAt(Kernel kernel, double distance) =>
        Math.Exp(-kernel.Exponent<double>([distance], [0]));

    /// <summary>−k′(r).</summary>
    [MethodImpl(Jit.Inline)]
    private static double FallAt(Kernel kernel, double distance)
    {
        double s = kernel.Gamma * distance;
        return kernel.Kind switch
        {
            KernelKind.Gaussian => 2 * s * Math.Exp(-s * distance),
            KernelKind.Laplacian => kernel.Gamma * Math.Exp(-s),
            KernelKind.Matern32 => kernel.Gamma * s * Math.Exp(-s),
            KernelKind.Matern52 => kernel.Gamma * s * (1 + s) / 3 * Math.Exp(-s),
            _ => throw kernel.Kind.Unsupported(),
        };
    }
}
