namespace FastKernelCore.Data;

/// <summary>What a file itself says of a column.</summary>
internal sealed record Declaration
{
    public static readonly Declaration Numbers = new() { IsNumeric = true };

    public bool IsNumeric { get; init; }

    /// <summary>Whether the file stores strings, so that 01 and 1 are different values.</summary>
    public bool IsText { get; init; }

    /// <summary>Whether the numbers are fractions that a sheet shows in percent, so that 12% is 0.12.</summary>
    public bool ShowsPercent { get; init; }

    /// <summary>The values that a nominal column may take.</summary>
    public string[]? Categories { get; init; }

    /// <summary>Why the column is neither a feature nor the target, unless an option names it.</summary>
    public string? LeftOutBecause { get; init; }
}
