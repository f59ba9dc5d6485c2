using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// The log loss of two classes, less the targets' own entropy. The output is the log odds of the second.
/// </summary>
internal sealed class LogisticLoss() : SeparableObjective(1)
{
    /// <summary>Beyond this a probability is 0 or 1 to a float, and its gradient would become denormal.</summary>
    private const float MaxLogit = 30;

    public override float[] Start(double[] means)
    {
        double share = Math.Clamp(means[0], 1e-6, 1 - 1e-6);
        return [(float)Math.Log(share / (1 - share))];
    }

    [MethodImpl(Jit.Hot)]
    protected override double Value(double output, double target)
    {
        double loss = Math.Max(output, 0) + Math.Log(1 + Math.Exp(-Math.Abs(output))) - target * output;
        return target is > 0 and < 1 ? loss + target * Math.Log(target) + (1 - target) * Math.Log(1 - target) : loss;
    }

    [MethodImpl(Jit.Hot)]
    protected override Vector<float> Slope(Vector<float> outputs, Vector<float> targets)
    {
        Vector<float> logits = Vector.ClampNative(outputs, new Vector<float>(-MaxLogit), new Vector<float>(MaxLogit));
        return (Vector<float>.One / (Vector<float>.One + Vector.Exp(-logits))) - targets;
    }

    [MethodImpl(Jit.Hot)]
    protected override Vector<float> Curvature(Vector<float> outputs)
    {
        Vector<float> lesser = Slope(-Vector.Abs(outputs), default);
        return lesser * (Vector<float>.One - lesser);
    }

    protected override double Expected(double output) => 1 / (1 + Math.Exp(-Math.Clamp(output, -MaxLogit, MaxLogit)));
}
