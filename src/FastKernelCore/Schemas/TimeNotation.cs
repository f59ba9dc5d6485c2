namespace FastKernelCore;

/// <summary>What kind of time a column holds, and how to read a date such as 01/02/2024.</summary>
internal enum TimeNotation
{
    None,

    /// <summary>Dates that leave no doubt which number is the day.</summary>
    Date,

    DayFirst,

    MonthFirst,

    /// <summary>Durations, or times of day.</summary>
    Duration,
}
