using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Half the squared error up to a bend, and a straight line beyond. A small bend makes it the L1 loss.
/// </summary>
/// <remarks>Targets are about their median.</remarks>
internal sealed class HuberLoss(int outputs, float bend) : SeparableObjective(outputs)
{
    public override Objective ForCopying => new SquaredLoss(Outputs);

    public override float[] Start(double[] means) => new float[Outputs];

    [MethodImpl(Jit.Hot)]
    protected override double Value(double output, double target)
    {
        double error = Math.Abs(output - target), within = Math.Min(error, bend);
        return within * (error - within / 2);
    }

    [MethodImpl(Jit.Hot)]
    protected override Vector<float> Slope(Vector<float> outputs, Vector<float> targets) =>
        Vector.ClampNative(outputs - targets, new Vector<float>(-bend), new Vector<float>(bend));

    protected override double Expected(double output) => output;
}
