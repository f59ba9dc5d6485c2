using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Half the squared error.</summary>
internal sealed class SquaredLoss(int outputs) : SeparableObjective(outputs)
{
    public override float[] Start(double[] means) => Array.ConvertAll(means, mean => (float)mean);

    [MethodImpl(Jit.Hot)]
    protected override double Value(double output, double target) => (output - target) * (output - target) / 2;

    [MethodImpl(Jit.Hot)]
    protected override Vector<float> Slope(Vector<float> outputs, Vector<float> targets) => outputs - targets;

    protected override double Expected(double output) => output;
}
