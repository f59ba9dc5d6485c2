namespace FastKernelCore;

/// <summary>
/// What a fit has found out about its own limits, beside the model. A part that it did not find is null.
/// </summary>
/// <param name="Ranges">Two rows: each feature's least and largest training value.</param>
/// <param name="Calibration">A classifier's probabilities.</param>
/// <param name="Residuals">A regressor's intervals.</param>
internal sealed record Safeguards(
    Matrix? Ranges = null, Calibration? Calibration = null, ResidualTable? Residuals = null)
{
    public const string HowToGet = "Calibration needs held-out rows, which a model from statistics, an import or a fit "
        + "that tuned nothing lacks. Fit it again from rows, and leave the cost or sigma to be tuned.";

    /// <summary>
    /// What the fit added to the diagonal of the centers' kernel matrix, so that a refit on them can do the same.
    /// </summary>
    public double Jitter { get; init; }

    /// <summary>Of a default model, two rows: the lower and the upper quartile of each column of numbers.</summary>
    public Matrix? Quartiles { get; init; }

    /// <summary>A default regressor's quantiles, for each target.</summary>
    public QuantileTable[]? Quantiles { get; init; }

    /// <summary>The same with an independent error added, given by its mean square for each target.</summary>
    public Safeguards Widened(double[] squares)
    {
        if (Residuals is not { } residuals)
            return this;
        QuantileTable Wider(QuantileTable table, int t) => table.Widened(residuals.Growth(t, squares[t]));
        return this with { Residuals = residuals.Widened(squares), Quantiles = Quantiles?.Select(Wider).ToArray() };
    }
}
