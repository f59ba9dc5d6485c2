namespace FastKernelCore;

/// <summary>The exact LS-SVM: (K + (cost W)⁻¹) α + b = y with Σα = 0, as two positive definite solves.</summary>
internal static class DualSystem
{
    private const string Advice = "Use the fixed-size method.";

    public static void RequireMemory(TrainingSet set)
    {
        double rows = set.IsPairwise
            ? set.Classes!.CountBy(c => c).Select(entry => entry.Value).OrderDescending().Take(2).Sum()
            : set.Count;
        double packed = (rows + set.Count) * set.Rows.Columns;
        MemoryBudget.Require(rows * rows, rows * rows, $"The kernel matrix of an exact fit of {rows:F0} rows", Advice);
        MemoryBudget.Require(
            1.5 * rows * rows + packed + Solution.PeakValues(set.Count, set.Outputs), (double)set.Count * set.Outputs,
            $"An exact fit of {set.Count} rows", Advice);
    }

    /// <summary>Solves for some of the rows of <paramref name="all"/>; the others get the coefficient 0.</summary>
    public static Solution Solve(Kernel kernel, TrainingSet set, TrainingSet all, double cost, Workers workers)
    {
        int count = set.Count, targets = set.Targets.Columns;
        Matrix system = KernelMatrices.Lower(kernel, set.Rows, workers), sides = new(targets + 1, count);
        for (int i = 0; i < count; i++)
            system[i, i] += 1 / (cost * set.Weight(i));
        Matrix.Copy(set.Targets.Transposed, sides.Values);
        Span<double> ones = sides.Row(targets);
        ones.Fill(1);
        if (!Solvers.TrySolve(system.Values, count, sides.Values, targets + 1, workers.Cancellation))
        {
            throw new ArithmeticException(
                $"At cost {Guard.Text(cost)} the system is singular to rounding. Lower the cost, or use the fixed-size method.");
        }

        var solution = new Solution(new Matrix(all.Count, targets), new double[targets]);
        for (int t = 0; t < targets; t++)
        {
            double intercept = solution.Intercepts[t] = Vectors.Sum(sides.Row(t)) / Vectors.Sum(ones);
            for (int i = 0; i < count; i++)
                solution.Coefficients[Array.BinarySearch(all.Numbers, set.Numbers[i]), t] = sides[t, i] - intercept * ones[i];
        }
        return solution;
    }
}
