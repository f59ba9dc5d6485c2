namespace FastKernelCore;

/// <summary>
/// What a fit has found out about its own limits, beside the model. A part that it did not find is null.
/// </summary>
/// <param name="Ranges">Two rows: each feature's least and largest training value.</param>
/// <param name="Calibration">A classifier's probabilities.</param>
/// <param name="Residuals">A regressor's intervals.</param>
internal sealed record Safeguards(Matrix? Ranges = null, Calibration? Calibration = null, ResidualTable? Residuals = null)
{
    /// <summary>
    /// What the fit added to the diagonal of the centers' kernel matrix, so that a refit on them can do the same.
    /// </summary>
    public double Jitter { get; init; }

    /// <summary>Of a default model, two rows: the lower and the upper quartile of each column of numbers.</summary>
    public Matrix? Quartiles { get; init; }

    /// <summary>A default regressor's quantiles, for each target.</summary>
    public QuantileTable[]? Quantiles { get; init; }

    public const string HowToGet = "Calibration needs held-out rows, which a model from statistics, an import or a fit "
        + "that tuned nothing lacks. Fit it again from rows, and leave the cost or sigma to be tuned.";

    /// <summary>The same with an independent error added, given by its mean square for each target.</summary>
    public Safeguards Widened(double[] squares) => Residuals is null ? this : this with
    {
        Residuals = Residuals.Widened(squares),
        Quantiles = Quantiles?.Select((table, target) => table.Widened(Residuals.Growth(target, squares[target])))
            .ToArray(),
    };
}

/// <summary>The sizes of held-out residuals.</summary>
/// <param name="Sizes">One row for each target: quantiles at even steps, the last being the largest.</param>
/// <param name="Rows">The number of residuals behind them.</param>
internal sealed record ResidualTable(Matrix Sizes, int Rows)
{
    private const int MostQuantiles = 1000;

    /// <summary>
    /// A new residual is the largest of all with the chance 1 / (rows + 1), so no higher level can be promised.
    /// </summary>
    public double HighestLevel => Rows / (Rows + 1.0);

    public static ResidualTable Of(Matrix residuals, double factor)
    {
        var sizes = new Matrix(residuals.Columns, Math.Min(residuals.Rows, MostQuantiles));
        for (int t = 0; t < sizes.Rows; t++)
        {
            double[] sorted = [.. Enumerable.Range(0, residuals.Rows).Select(row => factor * Math.Abs(residuals[row, t]))
                .Order()];
            for (int i = 0; i < sizes.Columns; i++)
                sizes[t, i] = sorted[(int)Math.Ceiling((i + 1.0) * sorted.Length / sizes.Columns) - 1];
        }
        return new(sizes, residuals.Rows);
    }

    /// <summary>The same with an independent error added, given by its mean square for each target.</summary>
    public ResidualTable Widened(double[] squares)
    {
        Matrix sizes = Matrix.Copy(Sizes);
        for (int t = 0; t < sizes.Rows; t++)
            Vectors.Scale(sizes.Row(t), Growth(t, squares[t]));
        return this with { Sizes = sizes };
    }

    /// <summary>The factor by which such an error makes a target's larger.</summary>
    public double Growth(int target, double square)
    {
        double own = Vectors.Dot<double>(Sizes.Row(target), Sizes.Row(target)) / Sizes.Columns;
        return own > 0 ? Math.Sqrt(1 + square / own) : 1;
    }

    /// <summary>Split conformal prediction: the residual of rank (rows + 1) × level.</summary>
    public double HalfWidth(int target, double level) =>
        Sizes[target, Math.Clamp((int)Math.Ceiling(level / HighestLevel * Sizes.Columns - 1e-9) - 1, 0, Sizes.Columns - 1)];
}
