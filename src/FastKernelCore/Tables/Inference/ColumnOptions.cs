namespace FastKernelCore;

/// <summary>What the user says of the columns of a file or a table. Each is named, or numbered from 1.</summary>
internal sealed record ColumnOptions
{
    /// <summary>Empty for the last column.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>Whether no target is needed, so that there is none by default and rows may lack it.</summary>
    public bool Unsupervised { get; init; }

    /// <summary>Null to guess the task.</summary>
    public bool? Classify { get; init; }

    public IReadOnlyList<string> Ignore { get; init; } = [];

    public IReadOnlyList<string> Categorical { get; init; } = [];

    public IReadOnlyList<string> Keep { get; init; } = [];

    public string? Weights { get; init; }

    public string? Groups { get; init; }

    public bool KeepSpellings { get; init; }

    /// <summary>The marks for a gap; null for the usual ones.</summary>
    public string[]? Marks { get; init; }

    public GapRule Gaps { get; init; }

    /// <summary>Whether the day or the month comes first; null for the column to decide.</summary>
    public TimeNotation? DayOrder { get; init; }
}
