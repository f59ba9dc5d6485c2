namespace FastKernelCore;

/// <summary>
/// From a point z to outputs: y = Aᵀ exp(−gamma ‖centers − z‖²) + Bᵀz + b, as plain arrays to pack.
/// </summary>
/// <param name="Gamma">The kernel's.</param>
/// <param name="Centers">Row-major.</param>
/// <param name="Coefficients">A: centers × outputs.</param>
/// <param name="Slopes">B: dimensions × outputs.</param>
/// <param name="Intercepts">b.</param>
internal sealed record GaussianHead(
    double Gamma, double[] Centers, double[] Coefficients, double[] Slopes, double[] Intercepts)
{
    /// <summary>Curves of single columns, which are added to y.</summary>
    public AddedCurve[] Added { get; init; } = [];
}
