namespace FastKernelCore;

/// <summary>
/// Turns one kind of column into terms, and what a fit has learned for those into what a model stores.
/// </summary>
internal abstract class ColumnEncoder
{
    /// <summary>Some may be constant; a fit leaves those out.</summary>
    public abstract IEnumerable<Term> Terms { get; }

    /// <summary>All of a column's terms fold into one table, so a row costs the same however many there were.</summary>
    public abstract IEnumerable<ColumnVectors> Fold(LearnedVectors learned);
}
