namespace FastKernelCore.Data;

internal enum CellKind : byte
{
    Blank,

    /// <summary>#N/A, #DIV/0! and the like: a gap, but in a row that counts.</summary>
    Error,

    /// <summary>A formula whose value the writer did not store.</summary>
    Uncomputed,
    Number,

    /// <summary>A number that is shown times 100.</summary>
    Percent,
    Text,

    /// <summary>A date or a duration.</summary>
    Time,
}
