namespace FastKernelCore;

/// <summary>The features of centers that may stand very close, as learned ones do.</summary>
internal static class RidgedMap
{
    /// <summary>
    /// With <paramref name="jitter"/> added to the diagonal of the centers' kernel matrix: a small penalty on the
    /// coefficients, which keeps them from cancelling. With none, centers that add nothing are dropped instead.
    /// </summary>
    public static NystromMap Create(
        Kernel kernel, Rows centers, double jitter, Workers workers, double[]? memory = null)
    {
        if (jitter == 0)
            return NystromMap.Create(kernel, centers, workers, memory);
        Matrix lower = kernel.Pack(centers).Lower(centers, workers, memory);
        if (!Ridge.TryFactor(lower, jitter, workers))
            return NystromMap.Create(kernel, centers, workers, memory);
        for (int c = 0; c < lower.Rows; c++)
            lower.Row(c)[(c + 1)..].Clear();
        double[] origin = Vectors.ColumnMeans(lower.AsRows());
        double[] kernelOrigin = Dense.Multiply(lower, new MatrixSpan<double>(origin, origin.Length, 1), workers).Values;
        int[] kept = [.. Enumerable.Range(0, centers.Count)];
        return new NystromMap(kernel, centers, kept, Triangular.InPlace(lower, workers), origin, kernelOrigin);
    }
}
