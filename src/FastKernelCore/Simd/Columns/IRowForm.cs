namespace FastKernelCore;

/// <summary>How a row holds its columns. As a type argument, it costs no branch.</summary>
internal interface IRowForm
{
    /// <summary>Whether a text column has a 0/1 place for each level, rather than one for the level's number.</summary>
    static abstract bool IsWide { get; }
}
