namespace FastKernelCore;

/// <summary>What becomes of a missing feature value.</summary>
internal enum GapRule
{
    /// <summary>It stays a gap if the schema keeps gaps, and otherwise takes the mean.</summary>
    Keep,

    /// <summary>It takes the mean, as the user asked.</summary>
    Fill,

    Drop,

    Refuse,
}
