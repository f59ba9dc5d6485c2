using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A loss that is a sum over the outputs.</summary>
internal abstract class SeparableObjective(int outputs) : Objective(outputs)
{
    [MethodImpl(Jit.Hot)]
    public sealed override double Value(ReadOnlySpan<float> outputs, ReadOnlySpan<float> targets)
    {
        double sum = 0;
        for (int output = 0; output < outputs.Length; output++)
            sum += Value(outputs[output], targets[output]);
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    public sealed override void Gradient(
        ReadOnlySpan<float> outputs, ReadOnlySpan<float> targets, ReadOnlySpan<float> weights, Span<float> gradient)
    {
        for (int i = 0; i < gradient.Length; i += Vector<float>.Count)
        {
            Vector<float> slope = Slope(new Vector<float>(outputs[i..]), new Vector<float>(targets[i..]));
            (slope * new Vector<float>(weights[(i % BlockMath.Rows)..])).CopyTo(gradient[i..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public sealed override void Curvature(
        ReadOnlySpan<float> outputs, ReadOnlySpan<float> weights, Span<float> curvature)
    {
        for (int i = 0; i < curvature.Length; i += Vector<float>.Count)
        {
            (Curvature(new Vector<float>(outputs[i..])) * new Vector<float>(weights[(i % BlockMath.Rows)..]))
                .CopyTo(curvature[i..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public sealed override void Expected(ReadOnlySpan<float> outputs, Span<float> targets)
    {
        for (int output = 0; output < outputs.Length; output++)
            targets[output] = (float)Expected(outputs[output]);
    }

    protected abstract double Value(double output, double target);

    protected abstract Vector<float> Slope(Vector<float> outputs, Vector<float> targets);

    protected virtual Vector<float> Curvature(Vector<float> outputs) => Vector<float>.One;

    protected abstract double Expected(double output);
}
