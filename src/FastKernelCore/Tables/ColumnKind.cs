namespace FastKernelCore;

/// <summary>What a <see cref="TableColumn"/> holds. Any cell may be a gap.</summary>
public enum ColumnKind
{
    /// <summary>Numbers; also Booleans as 0 and 1, and durations in seconds.</summary>
    Number,

    /// <summary>Points in time, as seconds since 1970 in UTC.</summary>
    Time,

    /// <summary>Text, of which each distinct value is a level.</summary>
    Category,

    /// <summary>Many columns of numbers, of which only those that are not 0 are stored.</summary>
    Sparse,
}
