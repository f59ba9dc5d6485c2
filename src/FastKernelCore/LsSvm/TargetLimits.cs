namespace FastKernelCore;

/// <summary>Limits that keep Σ weight × target² from overflowing or vanishing.</summary>
internal static class TargetLimits
{
    private const double MaxTarget = 1e100;
    private const double MinSpread = 1e-100;
    private const double MaxWeight = 1e50;
    private const double MinTotalWeight = 1e-50;

    /// <summary>
    /// Raises a positive weight until it can be inverted. Beside the least total weight, it still counts for nothing.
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
            if (weights[row] > MaxWeight)
                throw TooLarge($"The weight of row {firstRow + row}", weights[row], MaxWeight);
        }
        int width = targets.Length / batch.Rows.Count;
        for (int i = 0; i < targets.Length; i++)
        {
            if (!weights.IsEmpty && weights[i / width] == 0)
                continue;
            if (Math.Abs(targets[i]) > MaxTarget)
                throw TooLarge($"{Target(i % width, width)} of row {firstRow + i / width}", targets[i], MaxTarget);
            if (targets[i] < 0 && loss.HasLogLink())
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
        if (Guard.Positive(weight, name) > MaxWeight)
            throw TooLarge(name, weight, MaxWeight);
    }

    /// <summary>
    /// Refuses a set whose weights, or the differences between whose targets, are too small to be squared.
    /// </summary>
    public static TrainingSet Fittable(TrainingSet set)
    {
        if (set.Count == 0)
            throw new ArgumentException("Every row has the weight 0, so there is nothing to fit.");
        if (set.TotalWeight < MinTotalWeight)
            throw new ArgumentException($"The weights add up to less than {Guard.Text(MinTotalWeight)}. Rescale them.");
        if (set.Code is not null)
            return set;
        for (int t = 0; t < set.Targets.Columns; t++)
        {
            if (Enumerable.Range(0, set.Count).Max(row => Math.Abs(set.Targets[row, t])) is > 0 and < MinSpread)
            {
                throw new ArgumentException(
                    $"{Target(t, set.Targets.Columns)} varies by less than {Guard.Text(MinSpread)}. Rescale it.");
            }
        }
        return set;
    }

    private static string Target(int target, int targets) => targets == 1 ? "The target" : $"Target {target + 1}";

    private static ArgumentException TooLarge(string what, double value, double limit) =>
        new($"{what} is {Guard.Text(value)}, beyond the limit of {Guard.Text(limit)}. Rescale the values.");
}
