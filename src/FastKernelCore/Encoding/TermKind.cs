namespace FastKernelCore;

/// <summary>How a term's values find their vectors.</summary>
internal enum TermKind
{
    /// <summary>Between the vectors at some quantiles, and flat beyond them. NaN has a vector of its own.</summary>
    Curve,

    /// <summary>Each value is the number of a vector.</summary>
    Lookup,

    /// <summary>The value times one vector.</summary>
    Line,
}
