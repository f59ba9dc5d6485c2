using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Classes, each against the rest with the targets ±1.</summary>
internal sealed class ClassCriterion(int classes) : Criterion
{
    private readonly OutputCode _code = new(Coding.OneVersusRest, classes);

    public override int Outputs => _code.Outputs;

    public override WorkingProblem Problem(TrainingSet set, Matrix? fitted)
    {
        var targets = new Matrix(set.Count, Outputs);
        for (int i = 0; i < set.Count; i++)
        {
            for (int t = 0; t < targets.Columns; t++)
                targets[i, t] = _code.Target(set.Classes![i], t);
        }
        return new(targets, WeightsOf(set), set.TotalWeight * (classes - 1), classes - 1);
    }

    /// <summary>
    /// Half the Brier score at the best temperature: as smooth as the squared error, but blind to needless margin.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public override double[] Errors(TrainingSet set, Matrix outputs)
    {
        double temperature = Softmax.BestFactor(outputs, set.Classes!, set.Weights);
        double[] errors = new double[set.Count];
        double[] probabilities = new double[classes];
        for (int i = 0; i < errors.Length; i++)
        {
            Softmax.Of(outputs.Row(i), temperature, probabilities);
            probabilities[set.Classes![i]] -= 1;
            errors[i] = Vectors.Dot<double>(probabilities, probabilities) / 2;
        }
        return errors;
    }

    public override Matrix FromOwn(TrainingSet set, Matrix outputs) => set.Code!.Value.Margins(outputs);

    // The error rate of drawing each label by its probability.
    public override double OnReportScale(double meanError) => 2 * meanError;

    // A calibrated model's error rate is about 4/3 of this.
    public override double OnUserScale(double meanError) => 4 * meanError / 3;
}
