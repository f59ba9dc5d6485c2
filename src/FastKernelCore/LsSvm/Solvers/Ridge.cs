namespace FastKernelCore;

/// <summary>Ridge regression from <see cref="Moments"/>, with an intercept that is not penalised.</summary>
/// <remarks>Weights come as (features + 1) × columns: the last row holds the intercepts.</remarks>
internal static class Ridge
{
    /// <summary>One column for each cost and target, cost by cost. Several costs share an eigendecomposition.</summary>
    public static Matrix Solve(Moments moments, double[] costs, Workers workers)
    {
        int rank = moments.Features;
        using var memory = workers.Rent(rank * rank);
        if (costs.Length == 1)
        {
            Matrix system = moments.Scatter(memory.Values);
            Matrix solutions = moments.CrossScatter();
            AddToDiagonal(system, 1 / costs[0]);
            if (Solvers.TrySolve(system.Values, rank, solutions.Values, moments.Targets, workers))
                return WithIntercepts(moments, solutions.Transposed, workers);
        }

        // This also serves a cost so high that rounding has made the system indefinite.
        Matrix axes = moments.Scatter(memory.Values);
        double[] values = Decompose(axes, workers);
        Matrix projected = Dense.Multiply(axes, moments.CrossScatter().Transposed, workers);
        Matrix weights = Dense.Multiply(axes.Transposed, Shrink(values, projected, costs), workers);
        return WithIntercepts(moments, weights, workers);
    }

    /// <summary>
    /// Replaces a lower triangle S with the Cholesky factor of S + ridge × I, for a caller that solves with it again
    /// and again. False if that matrix is singular to rounding.
    /// </summary>
    public static bool TryFactor(Matrix scatter, double ridge, Workers workers)
    {
        AddToDiagonal(scatter, ridge);
        return InPlaceCholesky.TryFactor(scatter, workers);
    }

    /// <summary>Replaces a scatter with its eigenvectors as rows. Returns the eigenvalues, none below 0.</summary>
    public static double[] Decompose(Matrix scatter, Workers workers)
    {
        double[] values = new double[scatter.Rows];
        Solvers.Eigen(scatter.Values, scatter.Rows, values, workers);
        return [.. values.Select(value => Math.Max(value, 0))];
    }

    /// <summary>The solutions in the eigenbasis: projected[i, t] / (λᵢ + 1 / cost).</summary>
    public static Matrix Shrink(double[] values, Matrix projected, double[] costs)
    {
        int targets = projected.Columns;
        var weights = new Matrix(values.Length, costs.Length * targets);
        double noise = values[0] * 1e-15;
        for (int i = 0; i < values.Length; i++)
        {
            for (int j = 0; j < weights.Columns; j++)
                weights[i, j] = projected[i, j % targets] / Math.Max(values[i] + 1 / costs[j / targets], noise);
        }
        return weights;
    }

    /// <summary>Appends the row −meanᵀ w, which centers the features.</summary>
    public static Matrix Centering(
        Moments moments, MatrixSpan<double> weights, Workers workers, double[]? memory = null)
    {
        int rank = weights.Rows, columns = weights.Columns;
        Matrix extended = Matrix.Uninitialized(rank + 1, columns, memory);
        extended.Set(0, 0, weights);
        extended.Row(rank).Clear();
        var means = new MatrixSpan<double>(moments.FeatureMeans(), 1, rank);
        Dense.Multiply(means, weights, extended.View.Block(rank, 0, 1, columns), Update.Subtract, workers);
        return extended;
    }

    private static void AddToDiagonal(Matrix matrix, double value)
    {
        for (int i = 0; i < matrix.Rows; i++)
            matrix[i, i] += value;
    }

    private static Matrix WithIntercepts(Moments moments, MatrixSpan<double> weights, Workers workers)
    {
        Matrix extended = Centering(moments, weights, workers);
        for (int j = 0; j < extended.Columns; j++)
            extended[moments.Features, j] += moments.TargetMean(j % moments.Targets);
        return extended;
    }
}
