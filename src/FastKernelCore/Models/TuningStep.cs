namespace FastKernelCore;

/// <summary>One setting that tuning tried.</summary>
/// <param name="Centers">The number of centers.</param>
/// <param name="Sigma">The kernel's width, if it has one.</param>
/// <param name="Cost">The cost.</param>
/// <param name="Error">
/// The validation error: the squared error over the targets' variance, or a smoothed error rate. Under one-versus-one
/// coding a row counts once for each pair that it loses, so the rate can pass 1.
/// </param>
public sealed record TuningStep(int Centers, double? Sigma, double Cost, double Error);
