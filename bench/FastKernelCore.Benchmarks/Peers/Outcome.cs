namespace FastKernelCore.Benchmarks;

/// <summary>All that was measured of one workload.</summary>
internal sealed record Outcome(Workload Workload, int Threads, Measurement Ours)
{
    /// <summary>What a time is divided by before it is printed.</summary>
    public int Divisor { get; init; } = 1;

    public double? Flops { get; init; }

    public Measurement? Avx2 { get; init; }

    /// <summary>Ours on one thread, where bytes are counted.</summary>
    public Measurement? Serial { get; init; }

    /// <summary>The time on one thread over that on two.</summary>
    public double? TwoThreadGain { get; init; }

    /// <summary>The time for ten times the rows over that for the rows.</summary>
    public double? Growth { get; init; }

    public IReadOnlyList<RivalOutcome> Rivals { get; init; } = [];

    /// <summary>How many times faster we are; null without a peer that computed the same.</summary>
    public double? Ratio(RivalOutcome peer) =>
        peer.Agrees ? peer.Measurement!.Seconds * peer.Rival.Calls / Ours.Seconds : null;
}
