namespace FastKernelCore.Benchmarks;

/// <summary>What a workload costs: its time over the reference loop's, and the bytes that a call allocates.</summary>
internal sealed record Cost(double Ratio, long Bytes);
