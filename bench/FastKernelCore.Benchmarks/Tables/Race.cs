namespace FastKernelCore.Benchmarks;

/// <summary>The times of one table, in seconds, and our pinball loss over that of LightGBM's quantile fits.</summary>
internal sealed record Race(double Ours, double Compiled, double Engine, double LightGbmFit, double? PinballShare);
