namespace FastKernelCore.Tests;

/// <summary>The LS-SVM's textbook systems, by Gaussian elimination.</summary>
internal static class PlainLsSvm
{
    /// <summary>Minimises αᵀK_mm α + cost Σ w (y − K_nm α − b)², and predicts <paramref name="test"/>.</summary>
    public static double[] FixedSize(
        Kernel kernel, Rows centers, Rows rows, double[] targets, double[]? weights, double cost, Rows test)
    {
        int m = centers.Count;
        double[,] system = new double[m + 1, m + 1];
        double[] right = new double[m + 1], inner = Reference.Matrix(kernel, centers, centers);
        for (int i = 0; i < m * m; i++)
            system[i / m, i % m] = inner[i] / cost;
        for (int row = 0; row < rows.Count; row++)
        {
            double[] k = [.. Reference.Matrix(kernel, rows.Slice(row, 1), centers), 1];
            for (int i = 0; i <= m; i++)
            {
                right[i] += (weights?[row] ?? 1) * k[i] * targets[row];
                for (int j = 0; j <= m; j++)
                    system[i, j] += (weights?[row] ?? 1) * k[i] * k[j];
            }
        }
        return Predict(kernel, centers, Reference.Solve(system, right), test);
    }

    /// <summary>The bordered dual system.</summary>
    public static double[] Exact(Kernel kernel, Rows rows, double[] targets, double[]? weights, double cost, Rows test)
    {
        int n = rows.Count;
        double[,] system = new double[n + 1, n + 1];
        for (int i = 0; i < n; i++)
        {
            system[i, n] = system[n, i] = 1;
            for (int j = 0; j < n; j++)
                system[i, j] = Reference.Kernel(kernel, rows[i], rows[j]) + (i == j ? 1 / (cost * (weights?[i] ?? 1)) : 0);
        }
        return Predict(kernel, rows, Reference.Solve(system, [.. targets, 0]), test);
    }

    private static double[] Predict(Kernel kernel, Rows centers, double[] solution, Rows test) =>
        [.. Enumerable.Range(0, test.Count).Select(row => solution[^1] +
            Reference.Matrix(kernel, test.Slice(row, 1), centers).Zip(solution).Sum(term => term.First * term.Second))];
}
