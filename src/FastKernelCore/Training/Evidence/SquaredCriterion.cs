using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Squared errors of targets over their deviations.</summary>
/// <param name="factors">The inverse of each target's deviation.</param>
internal class SquaredCriterion(double[] factors) : Criterion
{
    public override int Outputs => factors.Length;

    public override WorkingProblem Problem(TrainingSet set, Matrix? fitted)
    {
        Matrix targets = FromOwn(set, set.Targets);
        for (int i = 0; i < targets.Values.Length; i++)
            targets.Values[i] = Rounded.Absolute(targets.Values[i]);
        return new(targets, WeightsOf(set), set.TotalWeight * Outputs, Outputs);
    }

    [MethodImpl(Jit.Hot)]
    public override double[] Errors(TrainingSet set, Matrix outputs)
    {
        double[] errors = new double[set.Count];
        for (int i = 0; i < errors.Length; i++)
        {
            for (int t = 0; t < factors.Length; t++)
            {
                double error = outputs[i, t] - factors[t] * set.Targets[i, t];
                errors[i] += error * error / factors.Length;
            }
        }
        return errors;
    }

    public override Matrix FromOwn(TrainingSet set, Matrix outputs)
    {
        Matrix scaled = Matrix.Copy(outputs);
        for (int i = 0; i < scaled.Rows; i++)
            Vectors.Multiply(scaled.Row(i), factors);
        return scaled;
    }

    public override double OnUserScale(double meanError) => Math.Sqrt(meanError);
}
