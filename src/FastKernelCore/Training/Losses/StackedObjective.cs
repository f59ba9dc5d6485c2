namespace FastKernelCore;

/// <summary>One loss on the first outputs, plus a multiple of another on the rest.</summary>
internal sealed class StackedObjective(Objective first, Objective second, float secondWeight)
    : Objective(first.Outputs + second.Outputs)
{
    private int Split => first.Outputs;

    private int WideSplit => first.Outputs * BlockMath.Rows;

    public override double Value(ReadOnlySpan<float> outputs, ReadOnlySpan<float> targets) =>
        first.Value(outputs[..Split], targets[..Split])
        + secondWeight * second.Value(outputs[Split..], targets[Split..]);

    public override void Gradient(
        ReadOnlySpan<float> outputs, ReadOnlySpan<float> targets, ReadOnlySpan<float> weights, Span<float> gradient)
    {
        first.Gradient(outputs[..WideSplit], targets[..WideSplit], weights, gradient[..WideSplit]);
        second.Gradient(outputs[WideSplit..], targets[WideSplit..], weights, gradient[WideSplit..]);
        Vectors.Scale(gradient[WideSplit..], secondWeight);
    }

    public override void Curvature(ReadOnlySpan<float> outputs, ReadOnlySpan<float> weights, Span<float> curvature)
    {
        first.Curvature(outputs[..WideSplit], weights, curvature[..WideSplit]);
        second.Curvature(outputs[WideSplit..], weights, curvature[WideSplit..]);
        Vectors.Scale(curvature[WideSplit..], secondWeight);
    }

    public override void Expected(ReadOnlySpan<float> outputs, Span<float> targets)
    {
        first.Expected(outputs[..Split], targets[..Split]);
        second.Expected(outputs[Split..], targets[Split..]);
    }

    public override float[] Start(double[] means) => [.. first.Start(means[..Split]), .. second.Start(means[Split..])];
}
