namespace FastKernelCore;

/// <summary>A weighted least-squares problem, and how its fit and its complexity add up.</summary>
/// <param name="Targets">Rows × outputs.</param>
/// <param name="Weights">Positive.</param>
/// <param name="Observations">The independent values behind the residuals.</param>
/// <param name="Complexity">The weight of the determinants: the number of independent outputs.</param>
internal sealed record WorkingProblem(Matrix Targets, double[] Weights, double Observations, double Complexity);
