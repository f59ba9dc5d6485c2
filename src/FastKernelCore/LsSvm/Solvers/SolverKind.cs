namespace FastKernelCore;

internal enum SolverKind
{
    /// <summary>The exact method: one system over all rows.</summary>
    Dual,

    /// <summary>One pass over the rows in memory, then a factorization.</summary>
    Direct,

    /// <summary>The same from the moments that tuning has summed, with no pass.</summary>
    TunedMoments,

    ConjugateGradients,

    /// <summary>One pass over a source, then a factorization.</summary>
    Streamed,
}
