namespace FastKernelCore;

/// <summary>Finite numbers, with NaN for a gap. Times are Unix seconds, and durations are seconds.</summary>
internal sealed class NumberColumn(string name, double[] values) : TableColumn(name, values.Length)
{
    public double[] Values => values;

    /// <summary>Whether the values are points in time.</summary>
    public bool IsTime { get; init; }

    internal override TableColumn Gather(int[] rows) =>
        new NumberColumn(Name, Arrays.Gather(values, rows)) { IsTime = IsTime, Written = Written?.Gather(rows) };
}
