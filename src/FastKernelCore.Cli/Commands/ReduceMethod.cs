namespace FastKernelCore.Cli;

/// <summary>A projection method under its name on the command line.</summary>
/// <param name="Name">The name.</param>
/// <param name="Fit">Its fit of rows in memory.</param>
/// <param name="Takes">The options that apply to it.</param>
/// <param name="Selector">The selector that it uses unless it is given one.</param>
/// <param name="Stream">Its fit of batches, if it has one.</param>
internal sealed record ReduceMethod(
    string Name,
    Func<Rows, ProjectionOptions, CancellationToken, Projection> Fit,
    Takes Takes,
    string? Selector = null,
    Func<IRowSource, ProjectionOptions, CancellationToken, Projection>? Stream = null)
{
    private const Takes Spectral = Takes.Variance | Takes.Centring;
    private const Takes Reduced = Takes.Kernel | Takes.Centers | Spectral;

    public static IReadOnlyList<ReduceMethod> All { get; } =
    [
        new("pca", Pca.Exact, Spectral | Takes.Alpha),
        new("apca", Pca.Approximate, Spectral | Takes.Alpha),
        new("kpca", KernelPca.Exact, Takes.Kernel | Spectral | Takes.Alpha),
        new("akpca", KernelPca.Approximate, Takes.Kernel | Spectral | Takes.Alpha),
        new("greedy", KernelPca.Greedy, Reduced, "greedy", KernelPca.Greedy),
        new("nystrom", KernelPca.Nystrom, Reduced, "random", KernelPca.Nystrom),
        new("nystrom-one-step", KernelPca.OneStepNystrom, Reduced, "random"),
        new("eskpca", KernelPca.Sparse, Reduced, "dissimilar"),
        new("ikpca", KernelPca.Improved, Reduced, "gain"),
        new("rskpca", KernelPca.ReducedSet, Reduced, "shadow", KernelPca.ReducedSet),
        new("subsampled", KernelPca.Subsampled, Reduced, "random"),
        new("weighted-nystrom", KernelPca.WeightedNystrom, Reduced, "kmeans"),
        new("diffusion", KernelPca.DiffusionMap, Takes.Kernel | Takes.Centers, "shadow"),
        new("eigenmap", KernelPca.Eigenmap, Takes.Kernel | Takes.Centers, "shadow"),
    ];

    public static ReduceMethod Named(string name) => All.Single(method => method.Name == name);
}
