namespace FastKernelCore.Benchmarks;

/// <summary>One workload, as the gate sees it.</summary>
/// <param name="Ratio">Its fastest call over the fastest reference loop that ran in between.</param>
/// <param name="Bytes">What a call allocates.</param>
/// <param name="Crowding">The median <see cref="IssueLoop"/> in between, over that same reference.</param>
internal sealed record Reading(double Ratio, long Bytes, double Crowding);
