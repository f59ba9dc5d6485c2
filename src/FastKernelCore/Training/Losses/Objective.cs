namespace FastKernelCore;

/// <summary>
/// A loss, with the scale on which a model's outputs meet it. Every stage of a fit judges by the same one.
/// </summary>
internal abstract class Objective(int outputs)
{
    /// <summary>The values that a model gives for a row.</summary>
    public int Outputs => outputs;

    /// <summary>The same for a teacher's answers, which have no noise to resist.</summary>
    public virtual Objective ForCopying => this;

    /// <summary>A row's loss, which is 0 where the outputs meet the targets.</summary>
    public abstract double Value(ReadOnlySpan<float> outputs, ReadOnlySpan<float> targets);

    /// <summary>The weighted gradient by each output of a block. All but the weights are wide matrices.</summary>
    public abstract void Gradient(
        ReadOnlySpan<float> outputs, ReadOnlySpan<float> targets, ReadOnlySpan<float> weights, Span<float> gradient);

    /// <summary>The targets that a row's outputs stand for: means, or probabilities.</summary>
    public abstract void Expected(ReadOnlySpan<float> outputs, Span<float> targets);

    /// <summary>
    /// The expected second derivative by each output of a block, weighted. The layout is the gradient's.
    /// </summary>
    public abstract void Curvature(ReadOnlySpan<float> outputs, ReadOnlySpan<float> weights, Span<float> curvature);

    /// <summary>The outputs of a model that knows no column, from the means of the targets.</summary>
    public abstract float[] Start(double[] means);

    /// <summary>The weighted mean loss of some rows, given the outputs of all.</summary>
    public double Mean(ReadOnlySpan<float> allOutputs, Targets targets, ReadOnlySpan<int> rows)
    {
        double sum = 0, total = 0;
        foreach (int row in rows)
        {
            sum += targets.Weights[row] * Value(allOutputs.Slice(row * Outputs, Outputs), targets.Row(row));
            total += targets.Weights[row];
        }
        return sum / total;
    }
}
