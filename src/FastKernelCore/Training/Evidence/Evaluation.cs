namespace FastKernelCore;

/// <summary>The best expansion for a geometry, and its negative log evidence.</summary>
internal sealed record Evaluation(double Value, Rows Centers, Solution Solution, GeometryGradient? Gradient);
