using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Half the deviance of targets whose variance grows as a power of their mean: 1 is Poisson's, and 2 the gamma
/// distribution's. The output is the log of the mean.
/// </summary>
/// <remarks>Targets are not negative, and over their mean.</remarks>
internal sealed class TweedieLoss(int outputs, float power) : SeparableObjective(outputs)
{
    /// <summary>Keeps a mean, and the square of a gradient, within a float.</summary>
    private const float MaxLog = 18;

    // Copying under a higher power would spend the centers on the smallest means.
    public override Objective ForCopying => new TweedieLoss(Outputs, 1);

    public override float[] Start(double[] means) =>
        Array.ConvertAll(means, mean => (float)Math.Log(Math.Max(mean, 1e-7)));

    [MethodImpl(Jit.Hot)]
    protected override double Value(double output, double target)
    {
        output = Math.Clamp(output, -MaxLog, MaxLog);
        return Unscaled(output, target) - Unscaled(Math.Max(Math.Log(target), -MaxLog), target);
    }

    [MethodImpl(Jit.Hot)]
    protected override Vector<float> Slope(Vector<float> outputs, Vector<float> targets)
    {
        Vector<float> logs = Vector.ClampNative(outputs, new Vector<float>(-MaxLog), new Vector<float>(MaxLog));
        Vector<float> error = Vector.Exp(logs) - targets;
        return power == 1 ? error : error * Vector.Exp((1 - power) * logs);
    }

    [MethodImpl(Jit.Hot)]
    protected override Vector<float> Curvature(Vector<float> outputs) => Slope(outputs, default);

    protected override double Expected(double output) => Math.Exp(Math.Clamp(output, -MaxLog, MaxLog));

    /// <summary>The integral of the slope.</summary>
    private double Unscaled(double output, double target) =>
        Integral(2 - power, output) - target * Integral(1 - power, output);

    private static double Integral(double rate, double x) => rate == 0 ? x : Math.Exp(rate * x) / rate;
}
