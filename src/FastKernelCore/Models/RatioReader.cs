using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The components of a <see cref="ProjectionForm.Ratio"/> projection.</summary>
internal readonly ref struct RatioReader(ScoringPipeline pipeline, Span<double> destination) : IOutputReader
{
    private readonly Span<double> _destination = destination;

    [MethodImpl(Jit.Hot)]
    public void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // Well above where kernel values are flushed to zero, so that what was flushed does not matter.
        if (outputs[^1] < (typeof(T) == typeof(double) ? 1e-100 : 1e-9))
            SumRelativeToNearest(outputs, scaled);
        Span<double> components = _destination.Slice(row * (outputs.Length - 1), outputs.Length - 1);
        for (int i = 0; i < components.Length; i++)
            components[i] = outputs[i] / outputs[^1];
        Guard.NoOverflow<double>(components);
    }

    // Far from every center both sums vanish, but their ratio does not.
    private void SumRelativeToNearest<T>(Span<double> outputs, ReadOnlySpan<T> scaled)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Rows centers = pipeline.Centers;
        double nearest = double.PositiveInfinity;
        for (int c = 0; c < centers.Count; c++)
            nearest = Math.Min(nearest, pipeline.Kernel.Exponent(scaled, centers[c]));
        outputs.Clear();
        for (int c = 0; c < centers.Count; c++)
        {
            double relativeValue = Math.Exp(nearest - pipeline.Kernel.Exponent(scaled, centers[c]));
            Vectors.AddScaled(outputs, relativeValue, pipeline.Coefficients.Row(c));
        }
    }
}
