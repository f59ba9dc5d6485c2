namespace FastKernelCore.Cli;

/// <summary>What an axis is called, and whether it is logarithmic.</summary>
internal readonly record struct Scale(string Title, bool Log = false);
