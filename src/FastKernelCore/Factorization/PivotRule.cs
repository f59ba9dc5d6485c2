namespace FastKernelCore;

/// <summary>How <see cref="PivotedCholesky"/> picks its next pivot.</summary>
public enum PivotRule
{
    /// <summary>The largest residual diagonal; the lowest row on ties.</summary>
    Greedy,

    /// <summary>Drawn in proportion to the residual diagonal (RPCholesky). It does not chase outliers.</summary>
    Random,
}
