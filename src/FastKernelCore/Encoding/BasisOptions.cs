namespace FastKernelCore;

/// <summary>How fine a recipe's tables of vectors are, and how freely they move.</summary>
/// <param name="Segments">The segments of a curve.</param>
/// <param name="StepScale">The size of a curve's steps, beside its straight line.</param>
/// <param name="LevelScale">The size of a common level's vector.</param>
internal readonly record struct BasisOptions(int Segments, float StepScale, float LevelScale);
