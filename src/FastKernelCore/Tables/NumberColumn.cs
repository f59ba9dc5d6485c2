namespace FastKernelCore;

/// <summary>Finite numbers, with NaN for a gap. Times are Unix seconds, and durations are seconds.</summary>
internal sealed class NumberColumn(string name, double[] values) : TableColumn(name, values.Length)
{
    public double[] Values => values;

    /// <summary>Whether the values are points in time.</summary>
    public bool IsTime { get; init; }

    /// <summary>Whether they are durations, so that a model also takes them as text such as 1:30:00.</summary>
    public bool IsDuration { get; init; }

    internal override TableColumn Gather(int[] rows) => new NumberColumn(Name, Arrays.Gather(values, rows))
    {
        IsTime = IsTime,
        IsDuration = IsDuration,
        Written = Written?.Gather(rows),
    };
}
