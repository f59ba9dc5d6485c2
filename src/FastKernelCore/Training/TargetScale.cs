namespace FastKernelCore;

/// <summary>
/// answer = offset + unit × output, or unit × exp(output). So an offset or a unit costs a float no digits.
/// </summary>
internal sealed record TargetScale(double[] Offsets, double[] Units, bool IsLog)
{
    /// <summary>A target further out is a wild one to every loss, and its square still fits a float.</summary>
    private const double MaxTarget = 1e6;

    /// <summary>The least mean under a log link, over the mean of all rows.</summary>
    private const double MinShare = 1e-4;

    public static TargetScale Standard(Matrix targets, float[] weights)
    {
        double[] means = new double[targets.Columns], deviations = new double[targets.Columns];
        for (int t = 0; t < means.Length; t++)
        {
            // About a row that counts, so that a constant target has an exact mean.
            double origin = targets[Array.IndexOf(weights, weights.Max()), t];
            double mean = origin + Mean(targets, t, weights, value => value - origin);
            means[t] = mean;
            deviations[t] = Math.Sqrt(Mean(targets, t, weights, value => (value - mean) * (value - mean)));
        }
        return new(means, deviations, IsLog: false);
    }

    public static TargetScale OverMean(Matrix targets, float[] weights) =>
        new(new double[targets.Columns], Standard(targets, weights).Offsets, IsLog: true);

    public static TargetScale Robust(Matrix targets)
    {
        double[][] sorted = [.. Enumerable.Range(0, targets.Columns)
            .Select(t => targets.AsRows().Column(t).Order().ToArray())];
        return new(
            Array.ConvertAll(sorted, values => KnotGrid.Quantile(values, 0.5)),
            Array.ConvertAll(sorted, BulkDeviation), IsLog: false);
    }

    /// <summary>The unit of a constant target is 0, and so are its targets.</summary>
    public float[] ToTargets(Matrix answers)
    {
        float[] targets = new float[answers.Rows * answers.Columns];
        for (int i = 0; i < targets.Length; i++)
            targets[i] = (float)Math.Clamp(ToTarget(answers.Values[i], i % Units.Length), -MaxTarget, MaxTarget);
        return targets;
    }

    public double ToAnswer(double output, int target) =>
        Offsets[target] + Units[target] * (IsLog ? Math.Exp(output) : output);

    public double ToOutput(double answer, int target) =>
        IsLog ? Math.Log(Math.Max(ToTarget(answer, target), MinShare)) : ToTarget(answer, target);

    /// <summary>From the quartiles, which outliers do not move, unless those are equal.</summary>
    private static double BulkDeviation(double[] sorted)
    {
        const double NormalQuartileRange = 1.349;
        double range = KnotGrid.Quantile(sorted, 0.75) - KnotGrid.Quantile(sorted, 0.25);
        if (range > 0)
            return range / NormalQuartileRange;
        return sorted[0] < sorted[^1] ? TermBasis.Deviation(sorted) : 0;
    }

    private static double Mean(Matrix targets, int target, float[] weights, Func<double, double> of)
    {
        double sum = 0, total = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            sum += weights[row] * of(targets[row, target]);
            total += weights[row];
        }
        return sum / total;
    }

    private double ToTarget(double answer, int target) =>
        Units[target] > 0 ? (answer - Offsets[target]) / Units[target] : 0;
}
