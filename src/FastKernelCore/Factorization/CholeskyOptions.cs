namespace FastKernelCore;

/// <summary>Options of <see cref="PivotedCholesky"/>.</summary>
public sealed record CholeskyOptions
{
    /// <summary>
    /// Stop once the residual trace is at most this share of the trace: from 0 up to, but not, 1. Default 0.01.
    /// </summary>
    public double Tolerance { get; init; } = 0.01;

    /// <summary>How pivots are picked. Default <see cref="PivotRule.Greedy"/>.</summary>
    public PivotRule Rule { get; init; }

    /// <summary>The seed of <see cref="PivotRule.Random"/>.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use; 0, the default, for every core. The result does not depend on it.</summary>
    public int Threads { get; init; }
}
