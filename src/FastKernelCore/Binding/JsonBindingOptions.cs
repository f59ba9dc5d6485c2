namespace FastKernelCore;

/// <summary>How a bound model reads JSON.</summary>
public sealed record JsonBindingOptions
{
    /// <summary>Whether an absent field is a missing value, as null is. By default it is an error.</summary>
    public bool AllowAbsentFields { get; init; }

    /// <summary>The longest JSON that is read. Default 1 MiB.</summary>
    public int MaxBytes { get; init; } = 1 << 20;
}
