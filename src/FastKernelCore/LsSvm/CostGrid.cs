namespace FastKernelCore;

/// <summary>The costs worth trying.</summary>
internal static class CostGrid
{
    public const int Count = 40;

    private const double PerDecade = 3;

    /// <summary>
    /// Ascending, from a penalty ten times the trace of the weighted kernel matrix, where the model is constant, to
    /// 10⁻¹² of it, where the penalty drowns in rounding. So no best cost can lie outside.
    /// </summary>
    public static double[] For(Kernel kernel, TrainingSet set, double totalWeight)
    {
        double diagonal = MeanDiagonal(kernel, set);
        Guard.NoOverflow([diagonal * totalWeight]);
        double first = -Math.Round(Math.Log10(10 * Math.Max(diagonal * totalWeight, 1e-280)));
        return [.. Enumerable.Range(0, Count).Select(i => Math.Pow(10, first + i / PerDecade))];
    }

    public static double MeanDiagonal(Kernel kernel, TrainingSet set) =>
        kernel.Sigma is null ? Enumerable.Range(0, set.Count).Average(row => kernel.Diagonal(set.Rows[row])) : 1;
}
