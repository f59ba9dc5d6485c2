namespace FastKernelCore;

/// <summary>The sizes of targets and weights between which Σ weight × target² neither overflows nor vanishes.</summary>
internal static class TargetLimits
{
    private const double LargestTarget = 1e100;
    private const double LeastSpread = 1e-100;
    private const double LargestWeight = 1e50;
    private const double LeastTotalWeight = 1e-50;

    /// <summary>
    /// A positive weight is raised to where it can be inverted. Beside the least total, that is still nothing.
    /// </summary>
    public static double Usable(double weight) => weight > 0 ? Math.Max(weight, 1e-150) : 0;

    /// <summary>
    /// Refuses a weight or a target that is too large, or too low for the loss. A row without weight may have any
    /// target.
    /// </summary>
    public static void Require(RowBatch batch, long firstRow, Loss loss = Loss.Squared)
    {
        ReadOnlySpan<double> weights = batch.Weights.Span, targets = batch.Targets.Span;
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] > LargestWeight)
                throw TooLarge($"The weight of row {firstRow + row}", weights[row], LargestWeight);
        }
        for (int i = 0, width = targets.Length / batch.Rows.Count; i < targets.Length; i++)
        {
            if (Math.Abs(targets[i]) > LargestTarget && (weights.IsEmpty || weights[i / width] > 0))
                throw TooLarge($"{Target(i % width, width)} of row {firstRow + i / width}", targets[i], LargestTarget);
            if (targets[i] < 0 && loss.HasLogLink() && (weights.IsEmpty || weights[i / width] > 0))
            {
                throw new ArgumentException(
                    $"Row {firstRow + i / width + 1} (counted from 1) has the target {ModelWarning.Text(targets[i])}, "
                    + $"but LsSvmOptions.Loss = {loss} takes none that is negative.");
            }
        }
    }

    public static void RequireClassWeight(int label, double weight)
    {
        string name = $"The weight of class {label}";
        if (Guard.Positive(weight, name) > LargestWeight)
            throw TooLarge(name, weight, LargestWeight);
    }

    /// <summary>
    /// Refuses a set whose weights, or the differences between whose targets, are too small to be squared.
    /// </summary>
    public static TrainingSet Fittable(TrainingSet set)
    {
        if (set.Count == 0)
            throw new ArgumentException("Every row has the weight 0, so there is nothing to fit.");
        if (set.TotalWeight < LeastTotalWeight)
            throw new ArgumentException($"The weights add up to less than {Guard.Text(LeastTotalWeight)}. Rescale them.");
        for (int t = 0; t < set.Targets.Columns && set.Code is null; t++)
        {
            if (Enumerable.Range(0, set.Count).Max(row => Math.Abs(set.Targets[row, t])) is > 0 and < LeastSpread)
            {
                throw new ArgumentException(
                    $"{Target(t, set.Targets.Columns)} varies by less than {Guard.Text(LeastSpread)}. Rescale it.");
            }
        }
        return set;
    }

    private static string Target(int target, int targets) => targets == 1 ? "The target" : $"Target {target + 1}";

    private static ArgumentException TooLarge(string what, double value, double limit) =>
        new($"{what} is {Guard.Text(value)}, beyond the limit of {Guard.Text(limit)}. Rescale the values.");
}
