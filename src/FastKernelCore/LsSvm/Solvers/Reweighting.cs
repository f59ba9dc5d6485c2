namespace FastKernelCore;

/// <summary>The robust losses, by iteratively reweighted least squares.</summary>
internal static class Reweighting
{
    private const double HuberCorner = 1.345;
    private const double AbsoluteCorner = 0.01;
    private const double ClassScale = 0.5;

    /// <summary>The scale is estimated over this many Huber steps, and then held, so that the loss is fixed.</summary>
    private const int ScaleSteps = 6;

    private const int MaxSteps = 200;

    /// <summary>Fits a set with one output.</summary>
    public static SolvedFit Fit(TrainingSet set, Loss loss, Func<TrainingSet, SolvedFit> solve, FitRun run)
    {
        SolvedFit solved = solve(set);
        PackedCenters<double> centers = solved.Kernel.Pack(solved.Centers);
        double[] errors = Errors(set, solved.Solution, centers, run.Workers).Values;
        double scale = ClassScale;
        double tolerance = loss == Loss.Huber ? 1e-5 : 1e-3;
        for (int step = 1; step <= MaxSteps; step++)
        {
            bool scaling = set.Classes is null && step <= ScaleSteps;
            if (scaling)
                scale = Scale(errors);
            if (scale == 0)
                return WithSteps(step - 1, solved);
            Loss current = scaling ? Loss.Huber : loss;
            double[] weights = [.. errors.Select((error, row) => set.Weight(row) * Weight(current, error, scale))];
            SolvedFit next = solve(set with { Weights = weights });
            solved = WithSteps(solved.Iterations ?? 0, next) with { Converged = solved.Converged && next.Converged };
            double[] before = errors;
            errors = Errors(set, solved.Solution, centers, run.Workers).Values;
            double change = Math.Sqrt(errors.Zip(before, (a, b) => (a - b) * (a - b)).Average());
            if (!scaling && change <= tolerance * scale)
                return WithSteps(step, solved);
        }
        run.Note($"Reweighting had not settled after {MaxSteps} steps.");
        return WithSteps(MaxSteps, solved) with { Converged = false };
    }

    /// <summary>A regression's rows with their outliers weighted down, so that tuning does not chase them.</summary>
    public static TrainingSet WithoutOutliers(TrainingSet set, SolvedFit solved, Workers workers) =>
        WithoutOutliers(set, Errors(set, solved.Solution, solved.Kernel.Pack(solved.Centers), workers));

    /// <summary>Each column less its median: the residuals of a robust fit that knows no feature.</summary>
    public static Matrix AboutMedians(Matrix values)
    {
        Matrix columns = Matrix.Copy(values.Transposed);
        for (int t = 0; t < columns.Rows; t++)
            Vectors.Scale(columns.Row(t), 1, -columns.Row(t).ToArray().Order().ElementAt(values.Rows / 2));
        return Matrix.Copy(columns.Transposed);
    }

    /// <summary>The rows with their outliers weighted down, given residuals as rows × targets.</summary>
    public static TrainingSet WithoutOutliers(TrainingSet set, Matrix residuals)
    {
        double[] scales = Scales(residuals);
        double[] weights = new double[set.Count];
        for (int row = 0; row < weights.Length; row++)
        {
            double share = 1;
            for (int t = 0; t < scales.Length; t++)
            {
                if (scales[t] > 0)
                    share = Math.Min(share, Weight(Loss.Huber, residuals[row, t], scales[t]));
            }

            // Squared, so that an outlier's weighted squared error stays bounded.
            weights[row] = set.Weight(row) * Math.Max(share * share, 1e-30);
        }
        return set with { Weights = weights };
    }

    /// <summary>The robust deviation of each column.</summary>
    public static double[] Scales(Matrix residuals) =>
        [.. Enumerable.Range(0, residuals.Columns).Select(t => Scale(residuals.AsRows().Column(t)))];

    /// <summary>The report gives the longest iteration, of the solver or of reweighting.</summary>
    private static SolvedFit WithSteps(int steps, SolvedFit solved) =>
        solved with { Iterations = Math.Max(solved.Iterations ?? 0, steps) };

    private static double Weight(Loss loss, double error, double scale) => loss == Loss.Huber
        ? Math.Min(1, HuberCorner * scale / Math.Abs(error))
        : scale / Math.Max(Math.Abs(error), AbsoluteCorner * scale);

    /// <summary>The median absolute deviation, scaled to estimate a normal one; 0 only for a perfect fit.</summary>
    private static double Scale(double[] errors)
    {
        double median = errors.Order().ElementAt(errors.Length / 2);
        double deviation = errors.Select(error => Math.Abs(error - median)).Order().ElementAt(errors.Length / 2);
        return Math.Max(1.4826 * deviation, 1e-6 * errors.Average(Math.Abs));
    }

    private static Matrix Errors(TrainingSet set, Solution solution, PackedCenters<double> centers, Workers workers)
    {
        Matrix errors = centers.Expand(solution.Coefficients, set.Rows, workers);
        for (int i = 0; i < errors.Values.Length; i++)
            errors.Values[i] = set.Targets.Values[i] - errors.Values[i] - solution.Intercepts[i % errors.Columns];
        return errors;
    }
}
