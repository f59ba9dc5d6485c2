namespace FastKernelCore.Benchmarks;

/// <summary>A peer, and how its answer must agree with ours.</summary>
internal sealed record Rival(Contestant Contestant, Agreement Agreement)
{
    /// <summary>How many of its calls one of ours replaces.</summary>
    public int Calls { get; init; } = 1;

    /// <summary>Whether to set its peak memory beside ours.</summary>
    public bool ReportsMemory { get; init; }
}
