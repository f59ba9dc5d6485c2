namespace FastKernelCore;

/// <summary>
/// What a text can mean as a time, in ticks; those of a date count from 1970. The default is no time.
/// </summary>
internal readonly record struct WrittenTime
{
    public long? Duration { get; init; }

    /// <summary>The date if 01/02/2024 is in February. A date that leaves no doubt is the same both ways.</summary>
    public long? DayFirst { get; init; }

    public long? MonthFirst { get; init; }

    /// <summary>Whether it is written like 01.02.2024.</summary>
    public bool IsDotted { get; init; }

    /// <summary>Whether it is written like 01/02/03.</summary>
    public bool HasShortYear { get; init; }

    public bool IsDate => DayFirst is not null || MonthFirst is not null;

    public bool IsAmbiguous => DayFirst is long one && MonthFirst is long other && one != other;

    public WrittenTime Plus(long ticks) => this with { DayFirst = DayFirst + ticks, MonthFirst = MonthFirst + ticks };

    public long? Ticks(TimeNotation notation) => notation switch
    {
        TimeNotation.Duration => Duration,
        TimeNotation.DayFirst => DayFirst,
        TimeNotation.MonthFirst => MonthFirst,
        TimeNotation.Date when IsDotted || !IsAmbiguous => DayFirst ?? MonthFirst,
        _ => null,
    };
}
