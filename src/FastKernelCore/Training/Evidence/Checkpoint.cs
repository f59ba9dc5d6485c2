namespace FastKernelCore;

/// <summary>One fold's point in a descent.</summary>
/// <param name="Geometry">Where it is.</param>
/// <param name="Fit">The best expansion there.</param>
/// <param name="Problem">What that solves.</param>
/// <param name="Fitted">Its outputs on the training rows.</param>
internal sealed record Checkpoint(Geometry Geometry, Evaluation Fit, WorkingProblem Problem, Matrix Fitted);
