using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A loss as the search meets it: a least-squares problem that may follow the fit, and an error for held-out rows.
/// </summary>
internal abstract class Criterion
{
    /// <summary>Whether <see cref="Problem"/> changes with the fit.</summary>
    public virtual bool Adapts => false;

    public abstract int Outputs { get; }

    /// <param name="set">The rows, with weights that add up to their effective number.</param>
    /// <param name="fitted">The outputs so far; null at the start.</param>
    public abstract WorkingProblem Problem(TrainingSet set, Matrix? fitted);

    /// <summary>Each held-out row's error, from outputs for <see cref="Problem"/>'s targets.</summary>
    public abstract double[] Errors(TrainingSet set, Matrix outputs);

    /// <summary>Outputs for the set's own targets, as outputs for <see cref="Problem"/>'s.</summary>
    public abstract Matrix FromOwn(TrainingSet set, Matrix outputs);

    /// <summary>A mean error on the scale that a user would compare: an error rate, or an RMSE over the deviation.</summary>
    public abstract double Summary(double meanError);

    /// <summary>About the mean error of a model that knows no feature.</summary>
    public virtual double GuessError(TrainingSet set) => 1;

    /// <summary>A mean error as <see cref="TuningStep.Error"/> gives it.</summary>
    public virtual double Traced(double meanError) => meanError;

    protected static double[] WeightsOf(TrainingSet set) => [.. Enumerable.Range(0, set.Count).Select(set.Weight)];
}

/// <summary>Squared errors of targets over their deviations.</summary>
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

    public override double Summary(double meanError) => Math.Sqrt(meanError);
}

/// <summary>The same, with rows weighted down as their residuals grow, and judged by absolute errors.</summary>
internal sealed class RobustCriterion(double[] factors) : SquaredCriterion(factors)
{
    public override bool Adapts => true;

    public override WorkingProblem Problem(TrainingSet set, Matrix? fitted)
    {
        WorkingProblem plain = base.Problem(set, fitted);
        Matrix errors = Matrix.Copy(plain.Targets);
        if (fitted is not null)
            Vectors.Subtract(errors.Values, fitted.Values, errors.Values);
        Matrix residuals = fitted is null ? Reweighting.AboutMedians(errors) : errors;
        return plain with { Weights = Reweighting.WithoutOutliers(set, residuals).Weights };
    }

    // A wild target would add the same huge amount to every candidate's error, and so hide their differences.
    public override double[] Errors(TrainingSet set, Matrix outputs) =>
        [.. base.Errors(set, outputs).Select(square => Math.Min(Math.Sqrt(square), 3))];

    public override double Summary(double meanError) => meanError;
}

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
        double[] errors = new double[set.Count], chances = new double[classes];
        for (int i = 0; i < errors.Length; i++)
        {
            Softmax.Of(outputs.Row(i), temperature, chances);
            chances[set.Classes![i]] -= 1;
            errors[i] = Vectors.Dot<double>(chances, chances) / 2;
        }
        return errors;
    }

    public override Matrix FromOwn(TrainingSet set, Matrix outputs) => set.Code!.Value.Margins(outputs);

    public override double GuessError(TrainingSet set)
    {
        double[] shares = new double[classes];
        for (int i = 0; i < set.Count; i++)
            shares[set.Classes![i]] += set.Weight(i);
        return Math.Max(1 - Vectors.Dot<double>(shares, shares) / Math.Pow(shares.Sum(), 2), 1e-9) / 2;
    }

    // The error rate of drawing each label by its probability.
    public override double Traced(double meanError) => 2 * meanError;

    // A calibrated model's error rate is about 4/3 of this.
    public override double Summary(double meanError) => 4 * meanError / 3;
}
