namespace FastKernelCore;

/// <summary>The bandwidth of a Gaussian density estimate of one column.</summary>
/// <param name="Value">The bandwidth h, in the column's units; always finite and above 0.</param>
/// <param name="Fallback">Null if the plug-in equation gave it; otherwise why not, and what was used instead.</param>
public readonly record struct DensityBandwidth(double Value, string? Fallback);
