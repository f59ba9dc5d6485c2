namespace FastKernelCore.Tests;

/// <summary>The LS-SVM's textbook systems, by Gaussian elimination.</summary>
internal static class PlainLsSvm
{
    /// <summary>A regression with one target.</summary>
    public static TrainingSet SetOf(Rows rows, double[] targets) =>
        new(rows, new Matrix(targets, rows.Count, 1), [], null, null, [.. Enumerable.Range(0, rows.Count)]);

    /// <summary>Minimises αᵀK_mm α + cost Σ w (y − K_nm α − b)², and predicts the test rows.</summary>
    public static double[] FixedSize(
        Kernel kernel, Rows centers, Rows rows, double[] targets, double[]? weights, double cost, Rows test)
    {
        int m = centers.Count;
        double[,] system = new double[m + 1, m + 1];
        double[] right = new double[m + 1];
        double[] inner = Reference.Matrix(kernel, centers, centers);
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
    public static double[] Exact(
        Kernel kernel, Rows rows, double[] targets, double[]? weights, double cost, Rows test)
    {
        int n = rows.Count;
        double[,] system = new double[n + 1, n + 1];
        for (int i = 0; i < n; i++)
        {
            system[i, n] = 1;
            system[n, i] = 1;
            for (int j = 0; j < n; j++)
                system[i, j] = Reference.Kernel(kernel, rows[i], rows[j]);
            system[i, i] += 1 / (cost * (weights?[i] ?? 1));
        }
        return Predict(kernel, rows, Reference.Solve(system, [.. targets, 0]), test);
    }

    /// <summary>The solution has a coefficient for each center, and then the intercept.</summary>
    private static double[] Predict(Kernel kernel, Rows centers, double[] solution, Rows test)
    {
        IEnumerable<double[]> kernelRows = Reference.Matrix(kernel, test, centers).Chunk(centers.Count);
        return [.. kernelRows.Select(values => solution[^1] + values.Zip(solution, (k, a) => k * a).Sum())];
    }
}
