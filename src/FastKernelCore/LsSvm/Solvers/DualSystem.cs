namespace FastKernelCore;

/// <summary>The exact LS-SVM: (K + (cost W)⁻¹) α + b = y with Σα = 0, as two positive definite solves.</summary>
internal static class DualSystem
{
    /// <summary>Solves for some of the chosen rows; the others get the coefficient 0.</summary>
    public static SolvedFit Solve(FitChoice choice, TrainingSet set, Workers workers)
    {
        (TrainingData data, Kernel kernel, double cost, _) = choice;
        TrainingSet all = data.Set;
        int count = set.Count;
        int targets = set.Targets.Columns;
        using var memory = workers.Rent(Guard.ArrayLength(count, count));
        Matrix system = kernel.Pack(set.Rows).Lower(set.Rows, workers, memory.Values);
        for (int i = 0; i < count; i++)
            system[i, i] += 1 / (cost * set.Weight(i));

        // The right-hand sides: each target, and then a row of ones.
        var sides = new Matrix(targets + 1, count);
        Matrix.Copy(set.Targets.Transposed, sides.Values);
        Span<double> ones = sides.Row(targets);
        ones.Fill(1);
        if (!Solvers.TrySolve(system.Values, count, sides.Values, targets + 1, workers))
        {
            throw new ArithmeticException(
                $"At cost {Guard.Text(cost)} the system is singular to rounding. "
                + "Lower the cost, or use the fixed-size method.");
        }

        var solution = new Solution(new Matrix(all.Count, targets), new double[targets]);
        for (int t = 0; t < targets; t++)
        {
            double intercept = Vectors.Sum(sides.Row(t)) / Vectors.Sum(ones);
            solution.Intercepts[t] = intercept;
            for (int i = 0; i < count; i++)
            {
                int center = Array.BinarySearch(all.Numbers, set.Numbers[i]);
                solution.Coefficients[center, t] = sides[t, i] - intercept * ones[i];
            }
        }
        return new SolvedFit(SolverKind.Dual, kernel, all.Rows, [.. Enumerable.Range(0, all.Count)], cost, solution);
    }
}
