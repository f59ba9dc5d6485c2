namespace FastKernelCore;

/// <summary>What a file itself says of a column.</summary>
internal sealed record Declaration
{
    public static readonly Declaration Numbers = new() { IsNumeric = true };

    public static readonly Declaration Dates = new() { LeftOutBecause = "it holds dates", HoldsDates = true };

    public bool IsNumeric { get; init; }

    public bool HoldsDates { get; init; }

    /// <summary>Whether the numbers are Unix seconds.</summary>
    public bool IsUnixTime { get; init; }

    /// <summary>Whether the numbers are the seconds of a duration.</summary>
    public bool IsDuration { get; init; }

    /// <summary>Whether the file stores strings, so that 01 and 1 are different values.</summary>
    public bool IsText { get; init; }

    /// <summary>Whether the numbers are fractions that a sheet shows in percent, so that 12% is 0.12.</summary>
    public bool ShowsPercent { get; init; }

    /// <summary>The values that a nominal column may take.</summary>
    public string[]? Categories { get; init; }

    /// <summary>Why the column is neither a feature nor the target, unless an option names it.</summary>
    public string? LeftOutBecause { get; init; }

    /// <summary>
    /// One number says all that two categories such as 0 and 1 do, and keeps sparse data at its width.
    /// </summary>
    public bool IsTwoNumbers =>
        Categories is { Length: <= 2 } && Array.TrueForAll(Categories, value => Notation.Finite(value) is not null);

    public static Declaration Read(BinaryReader reader) => new()
    {
        IsNumeric = reader.ReadBoolean(),
        HoldsDates = reader.ReadBoolean(),
        IsDuration = reader.ReadBoolean(),
        IsText = reader.ReadBoolean(),
        ShowsPercent = reader.ReadBoolean(),
        Categories = reader.ReadTexts(),
        LeftOutBecause = reader.ReadOptional(),
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write(IsNumeric);
        writer.Write(HoldsDates);
        writer.Write(IsDuration);
        writer.Write(IsText);
        writer.Write(ShowsPercent);
        writer.WriteTexts(Categories);
        writer.WriteOptional(LeftOutBecause);
    }
}
