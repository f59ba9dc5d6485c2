namespace FastKernelCore.Cli;

/// <summary>The times of single calls, in microseconds. Each includes one reading of the clock.</summary>
internal sealed record Latency(
    int Calls, double Median, double P99, double P999, double CallsPerSecond, double BytesPerCall);
