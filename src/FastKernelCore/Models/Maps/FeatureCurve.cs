namespace FastKernelCore;

/// <summary>What a model has learned to do to one feature before its kernel sees it: a rising line through some points.</summary>
/// <param name="Feature">Counted from 0.</param>
/// <param name="Inputs">Raw values, rising. The curve is flat outside them.</param>
/// <param name="Outputs">The curve there, in units of sigma. Where it is steep, the model tells close values apart.</param>
public sealed record FeatureCurve(int Feature, IReadOnlyList<double> Inputs, IReadOnlyList<double> Outputs);
