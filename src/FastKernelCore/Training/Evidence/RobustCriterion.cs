namespace FastKernelCore;

/// <summary>Least squares with rows weighted down as their residuals grow, scored by absolute errors.</summary>
internal sealed class RobustCriterion(double[] factors) : SquaredCriterion(factors)
{
    public override bool Reweights => true;

    public override WorkingProblem Problem(TrainingSet set, Matrix? fitted)
    {
        WorkingProblem plain = base.Problem(set, fitted);
        Matrix residuals = Matrix.Copy(plain.Targets);
        if (fitted is null)
            residuals = Reweighting.AboutMedians(residuals);
        else
            Vectors.Subtract(residuals.Values, fitted.Values, residuals.Values);
        return plain with { Weights = Reweighting.WithoutOutliers(set, residuals).Weights };
    }

    // Capped at 3 deviations: a wild target would add one huge amount to every error, and hide their differences.
    public override double[] Errors(TrainingSet set, Matrix outputs) =>
        [.. base.Errors(set, outputs).Select(square => Math.Min(Math.Sqrt(square), 3))];

    public override double OnUserScale(double meanError) => meanError;
}
