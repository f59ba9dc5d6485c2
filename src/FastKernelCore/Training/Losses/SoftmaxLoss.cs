using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// The log loss of three classes or more, less the targets' own entropy. Each output is a class's logit.
/// </summary>
internal sealed class SoftmaxLoss(int classes) : Objective(classes)
{
    /// <summary>A class this far behind has no probability that a float would notice.</summary>
    private const float MaxLag = 30;

    [MethodImpl(Jit.Hot)]
    public override double Value(ReadOnlySpan<float> outputs, ReadOnlySpan<float> targets)
    {
        float max = Max(outputs), sum = 0;
        foreach (float output in outputs)
            sum += MathF.Exp(output - max);
        double normalizer = max + Math.Log(sum), loss = 0;
        for (int c = 0; c < outputs.Length; c++)
        {
            if (targets[c] > 0)
                loss += targets[c] * (normalizer - outputs[c] + Math.Log(targets[c]));
        }
        return loss;
    }

    [MethodImpl(Jit.Hot)]
    public override void Gradient(
        ReadOnlySpan<float> outputs, ReadOnlySpan<float> targets, ReadOnlySpan<float> weights, Span<float> gradient)
    {
        Probabilities(outputs, gradient);
        for (int i = 0; i < gradient.Length; i += Vector<float>.Count)
        {
            Vector<float> error = new Vector<float>(gradient[i..]) - new Vector<float>(targets[i..]);
            (error * new Vector<float>(weights[(i % BlockMath.Rows)..])).CopyTo(gradient[i..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Expected(ReadOnlySpan<float> outputs, Span<float> targets)
    {
        float max = Max(outputs), sum = 0;
        for (int c = 0; c < outputs.Length; c++)
        {
            targets[c] = MathF.Exp(Math.Max(outputs[c] - max, -MaxLag));
            sum += targets[c];
        }
        Vectors.Scale(targets[..outputs.Length], 1 / sum);
    }

    // The Hessian is at most twice its own diagonal, so with that each class can take its step alone.
    [MethodImpl(Jit.Hot)]
    public override void Curvature(ReadOnlySpan<float> outputs, ReadOnlySpan<float> weights, Span<float> curvature)
    {
        Probabilities(outputs, curvature);
        for (int i = 0; i < curvature.Length; i += Vector<float>.Count)
        {
            Vector<float> probability = new(curvature[i..]), weight = new(weights[(i % BlockMath.Rows)..]);
            (2 * weight * probability * (Vector<float>.One - probability)).CopyTo(curvature[i..]);
        }
    }

    public override float[] Start(double[] means) =>
        Array.ConvertAll(means, share => (float)Math.Log(share + 1e-6));

    [MethodImpl(Jit.Hot)]
    private static void Probabilities(ReadOnlySpan<float> logits, Span<float> probabilities)
    {
        for (int row = 0; row < BlockMath.Rows; row += Vector<float>.Count)
        {
            Vector<float> max = new(logits[row..]), sum = default;
            for (int i = row; i < probabilities.Length; i += BlockMath.Rows)
                max = Vector.MaxNative(max, new Vector<float>(logits[i..]));
            for (int i = row; i < probabilities.Length; i += BlockMath.Rows)
            {
                Vector<float> odds = Vector.Exp(Vector.MaxNative(new Vector<float>(logits[i..]) - max, new(-MaxLag)));
                odds.CopyTo(probabilities[i..]);
                sum += odds;
            }

            Vector<float> factor = Vector<float>.One / sum;
            for (int i = row; i < probabilities.Length; i += BlockMath.Rows)
                (new Vector<float>(probabilities[i..]) * factor).CopyTo(probabilities[i..]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static float Max(ReadOnlySpan<float> values)
    {
        float max = values[0];
        foreach (float value in values)
            max = float.MaxNative(max, value);
        return max;
    }
}
