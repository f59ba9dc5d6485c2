namespace FastKernelCore;

/// <summary>
/// A loss as the search meets it: a least-squares problem that may follow the fit, and an error for held-out rows.
/// </summary>
internal abstract class Criterion
{
    /// <summary>Whether <see cref="Problem"/> changes with the fit.</summary>
    public virtual bool Reweights => false;

    public abstract int Outputs { get; }

    public static Criterion For(TrainingSet set, Loss loss)
    {
        if (set.Code is { } code)
            return new ClassCriterion(code.Classes);
        static double Inverse(double deviation) => deviation > 0 ? 1 / deviation : 0;
        double[] deviations = Array.ConvertAll(set.TargetVariances(), Math.Sqrt);
        if (!loss.IsRobust())
            return new SquaredCriterion(Array.ConvertAll(deviations, Inverse));
        double[] robust = Reweighting.Scales(Reweighting.AboutMedians(set.Targets));
        return new RobustCriterion([.. robust.Select((scale, t) => Inverse(Math.Max(scale, 1e-3 * deviations[t])))]);
    }

    /// <param name="set">The rows, with weights that add up to their effective number.</param>
    /// <param name="fitted">The outputs so far; null at the start.</param>
    public abstract WorkingProblem Problem(TrainingSet set, Matrix? fitted);

    /// <summary>Each held-out row's error, from outputs for <see cref="Problem"/>'s targets.</summary>
    public abstract double[] Errors(TrainingSet set, Matrix outputs);

    /// <summary>Turns outputs for the set's own targets into outputs for <see cref="Problem"/>'s.</summary>
    public abstract Matrix FromOwn(TrainingSet set, Matrix outputs);

    /// <summary>A mean error on the scale that a user would compare: an error rate, or a relative RMSE.</summary>
    public abstract double OnUserScale(double meanError);

    /// <summary>A mean error as <see cref="TuningStep.Error"/> gives it.</summary>
    public virtual double OnReportScale(double meanError) => meanError;

    protected static double[] WeightsOf(TrainingSet set) => [.. Enumerable.Range(0, set.Count).Select(set.Weight)];
}
