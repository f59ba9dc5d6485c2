namespace FastKernelCore;

/// <summary>
/// Options of <see cref="Pca"/> and <see cref="KernelPca"/>. A method refuses an option that it cannot honour.
/// </summary>
/// <remarks>
/// Without <see cref="FitOptions.Centers"/>, the greedy, rpcholesky and gain selectors stop at <see cref="Tolerance"/>,
/// shadow finds its own number, and the others take 500 centers, or every row if there are fewer.
/// </remarks>
public sealed record ProjectionOptions : FitOptions
{
    /// <summary>
    /// The number of components; those past the numerical rank are left out, with a note. Default 10, unless
    /// <see cref="Variance"/> or Zhang's <see cref="Alpha"/> decides.
    /// </summary>
    public int? Components { get; init; }

    /// <summary>
    /// Instead of a count: keep the fewest components that explain this share of the variance, above 0 and up to 1.
    /// </summary>
    public double? Variance { get; init; }

    /// <summary>
    /// For the greedy, rpcholesky and gain selectors: stop once this share of the kernel matrix's trace is left, from 0
    /// to below 1. Default 0.01, or 0 where <see cref="FitOptions.Centers"/> is given.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Zhang's α, between 0 and 1: the share of the variance that may be lost. The approximate methods spend half of
    /// it on rows and half on components (default 0.1); the exact ones take it as a <see cref="Variance"/> of 1 − α.
    /// </summary>
    public double? Alpha { get; init; }

    /// <summary>
    /// Whether the mean in feature space is subtracted. By default it is, except in Xu's sparse method.
    /// </summary>
    public bool? SubtractMean { get; init; }

    /// <summary>How sigma is derived from the rows when no <see cref="FitOptions.Kernel"/> is given.</summary>
    public SigmaRule SigmaRule { get; init; }

    /// <summary>For a diffusion map: the steps t of the random walk, at least 1. Default 1.</summary>
    public int? DiffusionSteps { get; init; }

    /// <summary>
    /// For a diffusion map: the kernel is first divided by this power of the density at both rows, from 0 to 1. Default
    /// 0; with 1 the map follows the data's shape and not how densely it was sampled.
    /// </summary>
    public double? DensityExponent { get; init; }
}
