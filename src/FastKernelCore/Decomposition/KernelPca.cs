namespace FastKernelCore;

/// <summary>
/// Kernel PCA, exact and on a reduced set of centers. Every method that takes centers takes any selector.
/// </summary>
/// <remarks>
/// A fit leaves its input as it was, and gives the same bits on any number of threads. Each component's sign makes its
/// score of largest size among the first 128 training rows positive. Every fit allocates its working memory and the
/// model.
/// </remarks>
public static class KernelPca
{
    private static readonly ProjectionMethod ExactMethod = new("kpca", WeightedKernelPca.Exact) { TakesAlpha = true };

    private static readonly ProjectionMethod ApproximateMethod =
        new("akpca", ApproximateKernelPca.Fit) { TakesAlpha = true, DropsRows = true };

    private static readonly ProjectionMethod GreedyMethod = new("greedy", NystromKernelPca.Fit, Selectors.Greedy());
    private static readonly ProjectionMethod NystromMethod = new("nystrom", NystromKernelPca.Fit, Selectors.Random());
    private static readonly ProjectionMethod ImprovedMethod = new("ikpca", NystromKernelPca.Fit, Selectors.Gain());

    private static readonly ProjectionMethod OneStepMethod =
        new("nystrom-one-step", ExtendedNystrom.OneStep, Selectors.Random());

    private static readonly ProjectionMethod WeightedNystromMethod =
        new("weighted-nystrom", ExtendedNystrom.Weighted, Selectors.KMeans());

    private static readonly ProjectionMethod SparseMethod =
        new("eskpca", SparseKernelPca.Fit, Selectors.Dissimilar()) { SubtractsMean = false };

    private static readonly ProjectionMethod ReducedSetMethod =
        new("rskpca", WeightedKernelPca.ReducedSet, Selectors.Shadow());

    private static readonly ProjectionMethod SubsampledMethod =
        new("subsampled", WeightedKernelPca.Subsampled, Selectors.Random());

    private static readonly ProjectionMethod DiffusionMethod =
        new("diffusion", ManifoldMaps.Diffusion, Selectors.Shadow()) { IsManifold = true, Diffuses = true };

    private static readonly ProjectionMethod EigenmapMethod =
        new("eigenmap", ManifoldMaps.Eigenmap, Selectors.Shadow()) { IsManifold = true };

    /// <summary>
    /// Exact kernel PCA: the leading eigenvectors of the centred n × n kernel matrix, which is held in memory.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There is no row, a value is not finite, the rows do not differ, or an option is out of range or not the
    /// method's.
    /// </exception>
    /// <exception cref="ArithmeticException">A kernel value or a sum of squares overflows.</exception>
    /// <exception cref="InsufficientMemoryException">The fit would not fit; the message says what would.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Projection Exact(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        ExactMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// Zhang's AKPCA: kernel PCA of the rows farthest from the mean in feature space that hold 1 − α/2 of the
    /// variance. By default at most α of the variance is lost. It saves training time only: the model keeps every row.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection Approximate(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        ApproximateMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// Teixeira's greedy kernel PCA: PCA of a pivoted incomplete Cholesky factor. The axes are orthonormal, and the
    /// training scores uncorrelated. Takes O(n m²) time and holds the n × m factor.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection Greedy(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        GreedyMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// Greedy kernel PCA in two passes over a source, in memory that does not grow with its rows: the pivots come from
    /// a uniform sample, and the axes from all rows. Labels and targets are ignored, and weights refused.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection Greedy(
        IRowSource source, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        GreedyMethod.Fit(source, options, cancellationToken);

    /// <summary>
    /// PCA of all rows within the span of the centers, by default random ones. The axes are orthonormal, and the
    /// training scores uncorrelated. Takes O(n m²) time and O(m²) memory, beside the selector's.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection Nystrom(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        NystromMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// The Nyström method in two passes over a source, in O(m² + batch) memory. The first finds the scaling, sigma
    /// and a uniform sample to select from; the shadow selector takes one more. Labels and targets are ignored, and
    /// weights refused.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection Nystrom(
        IRowSource source, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        NystromMethod.Fit(source, options, cancellationToken);

    /// <summary>
    /// The plain Nyström method: the eigenvectors of the centers' kernel matrix, by default random centers, extended
    /// to all rows. They are not orthogonal, and the model keeps every row.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection OneStepNystrom(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        OneStepMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// Xu's ESKPCA: the eigenvectors of K′K′ᵀ over √λ, where K′ = k(centers, rows), by default with
    /// dissimilar centers and not centred. Its eigenvalues and explained variance are those of K′K′ᵀ, and its
    /// scores are whitened.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection Sparse(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        SparseMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// IKPCA, as Xu describes it: the Nyström method on the centers that each add the most variance.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection Improved(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        ImprovedMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// Kingravi's RSKPCA: exact kernel PCA of the data with each row replaced by its center, by default its shadow
    /// center. Takes O(n m) kernel values and one m × m eigenproblem.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection ReducedSet(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        ReducedSetMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// RSKPCA in two passes over a source, in O(m² + batch) memory. Shadow centers are those of all rows; other
    /// selectors see a uniform sample. Labels and targets are ignored, and weights refused.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection ReducedSet(
        IRowSource source, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        ReducedSetMethod.Fit(source, options, cancellationToken);

    /// <summary>
    /// Exact kernel PCA of the centers alone, by default a random subset. Its eigenvalues are the subset's.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection Subsampled(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        SubsampledMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// The density-weighted Nyström method: the eigenvectors of weighted centers, by default from k-means, extended to
    /// all rows. They are not orthogonal, and the model keeps every row.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection WeightedNystrom(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        WeightedNystromMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// The diffusion map λᵗ ψ(x) on weighted centers, by default shadow centers. ψ are the eigenvectors of the
    /// random walk D⁻¹K after the constant one, with unit variance under its stationary distribution. It needs a
    /// Gaussian or Laplacian kernel.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection DiffusionMap(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        DiffusionMethod.Fit(rows, options, cancellationToken);

    /// <summary>
    /// The Laplacian eigenmap on weighted centers, by default shadow centers: (D − K) f = (1 − λ) D f with fᵀ D
    /// f = 1, after the constant solution. The eigenvalues are the λ. It needs a Gaussian or Laplacian kernel.
    /// </summary>
    /// <inheritdoc cref="Exact" path="/exception"/>
    public static Projection Eigenmap(
        Rows rows, ProjectionOptions? options = null, CancellationToken cancellationToken = default) =>
        EigenmapMethod.Fit(rows, options, cancellationToken);
}
