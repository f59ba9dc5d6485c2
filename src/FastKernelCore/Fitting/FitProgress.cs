namespace FastKernelCore;

/// <summary>How far a fit has come.</summary>
/// <param name="Stage">What it is doing, in a word or two.</param>
/// <param name="Fraction">The share of that stage that is done, from 0 to 1.</param>
public readonly record struct FitProgress(string Stage, double Fraction);
