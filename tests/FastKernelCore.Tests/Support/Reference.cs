namespace FastKernelCore.Tests;

/// <summary>Plain scalar formulas that share no code with the library.</summary>
internal static class Reference
{
    public static double Kernel(Kernel kernel, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double squared = 0, product = 0;
        for (int j = 0; j < x.Length; j++)
        {
            squared += (x[j] - y[j]) * (x[j] - y[j]);
            product += x[j] * y[j];
        }
        double r = Math.Sqrt(squared) / (kernel.Sigma ?? 1);
        return kernel.Kind switch
        {
            KernelKind.Gaussian => Math.Exp(-squared / (2 * kernel.Sigma!.Value * kernel.Sigma.Value)),
            KernelKind.Laplacian => Math.Exp(-Math.Sqrt(squared) / kernel.Sigma!.Value),
            KernelKind.Matern32 => (1 + Math.Sqrt(3) * r) * Math.Exp(-Math.Sqrt(3) * r),
            KernelKind.Matern52 => (1 + Math.Sqrt(5) * r + 5 * r * r / 3) * Math.Exp(-Math.Sqrt(5) * r),
            KernelKind.Linear => product,
            KernelKind.Polynomial => Math.Pow(kernel.Gamma * product + kernel.Offset, kernel.Degree),
            _ => throw new NotSupportedException($"There is no reference for {kernel.Kind}."),
        };
    }

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    public static double[] Mapped(FeatureMap map, double[] row)
    {
        if (map is Scaler scaler)
            return [.. row.Select((value, j) => (value - scaler.Means[j]) * scaler.Factors[j])];
        var learned = (LearnedMap)map;
        double[] warped = [.. learned.Warps.Select(warp =>
        {
            double x = Math.Clamp(row[warp.Column], warp.Knots[0], warp.Knots[^1]);
            int k = Math.Min(warp.Knots.Count(knot => knot <= x), warp.Knots.Length - 1);
            return warp.Values[k - 1] + (warp.Values[k] - warp.Values[k - 1])
                * (x - warp.Knots[k - 1]) / (warp.Knots[k] - warp.Knots[k - 1]);
        })];
        return learned.Mix is { } mix
            ? [.. Enumerable.Range(0, mix.Columns).Select(i => warped.Select((u, j) => u * mix[j, i]).Sum())]
            : warped;
    }

    /// <summary>Row-major, rows × centers.</summary>
    public static double[] Matrix(Kernel kernel, Rows rows, Rows centers)
    {
        double[] values = new double[rows.Count * centers.Count];
        for (int i = 0; i < values.Length; i++)
            values[i] = Kernel(kernel, rows[i / centers.Count], centers[i % centers.Count]);
        return values;
    }

    /// <summary>Gaussian elimination with partial pivoting, on copies.</summary>
    public static double[] Solve(double[,] matrix, double[] right)
    {
        var a = (double[,])matrix.Clone();
        double[] x = [.. right];
        int n = x.Length;
        for (int k = 0; k < n; k++)
        {
            int pivot = Enumerable.Range(k, n - k).MaxBy(i => Math.Abs(a[i, k]));
            for (int j = 0; j < n; j++)
                (a[k, j], a[pivot, j]) = (a[pivot, j], a[k, j]);
            (x[k], x[pivot]) = (x[pivot], x[k]);
            for (int i = 0; i < n; i++)
            {
                double factor = i == k ? 0 : a[i, k] / a[k, k];
                for (int j = k; j < n; j++)
                    a[i, j] -= factor * a[k, j];
                x[i] -= factor * x[k];
            }
        }
        return [.. x.Select((value, i) => value / a[i, i])];
    }
}
