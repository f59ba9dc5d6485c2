namespace FastKernelCore;

/// <summary>The sizes of held-out residuals.</summary>
/// <param name="Sizes">One row for each target: quantiles at even steps, the last being the largest.</param>
/// <param name="Rows">The number of residuals behind them.</param>
internal sealed record ResidualTable(Matrix Sizes, int Rows)
{
    private const int MaxQuantiles = 1000;

    /// <summary>
    /// A new residual is the largest of all with the probability 1 / (rows + 1), so no higher level can be promised.
    /// </summary>
    public double HighestLevel => Rows / (Rows + 1.0);

    public static ResidualTable Of(Matrix residuals, double factor)
    {
        var sizes = new Matrix(residuals.Columns, Math.Min(residuals.Rows, MaxQuantiles));
        for (int t = 0; t < sizes.Rows; t++)
        {
            double SizeOf(int row) => factor * Math.Abs(residuals[row, t]);
            double[] sorted = [.. Enumerable.Range(0, residuals.Rows).Select(SizeOf).Order()];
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

    /// <summary>The factor by which an added error of this mean square enlarges a target's residuals.</summary>
    public double Growth(int target, double square)
    {
        double meanSquare = Vectors.Dot<double>(Sizes.Row(target), Sizes.Row(target)) / Sizes.Columns;
        return meanSquare > 0 ? Math.Sqrt(1 + square / meanSquare) : 1;
    }

    /// <summary>Split conformal prediction: the residual of rank (rows + 1) × level.</summary>
    public double HalfWidth(int target, double level)
    {
        // Rounding must not lift a whole rank to the next.
        int rank = (int)Math.Ceiling(level / HighestLevel * Sizes.Columns - 1e-9);
        return Sizes[target, Math.Clamp(rank - 1, 0, Sizes.Columns - 1)];
    }
}
