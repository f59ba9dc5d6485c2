namespace FastKernelCore;

/// <summary>
/// Zhang's choice of rows: the fewest that hold 1 − α/2 of the summed squared distances to the mean.
/// </summary>
internal static class FarthestRows
{
    private const double DefaultAlpha = 0.1;

    /// <summary>
    /// 1 − α/2: the share that is kept, first of the rows' energy and then of what those rows hold.
    /// </summary>
    public static double Share(ProjectionOptions options) => 1 - (options.Alpha ?? DefaultAlpha) / 2;

    /// <summary>The rows' numbers, ascending. Among equal distances the first rows are taken.</summary>
    public static int[] Choose(double[] squaredDistances, double share)
    {
        Guard.NoOverflow<double>(squaredDistances);
        IEnumerable<int> rows = Enumerable.Range(0, squaredDistances.Length);
        int[] order = [.. rows.OrderByDescending(row => squaredDistances[row])];

        // With a narrow kernel all distances are equal, and rounding in the sums must not add a row.
        double missing = (1 - 1e-12) * share * Vectors.Sum(squaredDistances);
        int count = 0;
        do
        {
            missing -= squaredDistances[order[count]];
            count++;
        }
        while (missing > 0 && count < order.Length);
        return [.. order.Take(count).Order()];
    }
}
