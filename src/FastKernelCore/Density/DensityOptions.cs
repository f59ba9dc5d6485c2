namespace FastKernelCore;

/// <summary>
/// Options of <see cref="DensityEstimate.Reduced"/>. The default selector is shadow; rows are never scaled.
/// </summary>
public sealed record DensityOptions : FitOptions;
