namespace FastKernelCore;

/// <summary>
/// An immutable kernel density estimate, p(x) = Σ wᵢ k(cᵢ, x) / Σ wᵢ: the mean of a weighted set in feature
/// space.
/// </summary>
/// <remarks>
/// The kernel is not scaled to integrate to 1. For a Gaussian in d dimensions, divide by (2πσ²)^(d/2) to get that.
/// </remarks>
public sealed class DensityEstimate
{
    private readonly double[] _shares;
    private readonly KernelExpansion<double> _expansion;

    /// <summary>The estimate of a weighted set, which is copied.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="centers">The set. With all rows of a table, this is its plain density estimate.</param>
    /// <param name="weights">One per center, not negative; empty gives each the weight 1.</param>
    /// <exception cref="ArgumentException">
    /// There is no center, a value is not finite, or the weights are not valid.
    /// </exception>
    public DensityEstimate(Kernel kernel, Rows centers, ReadOnlySpan<double> weights = default)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        TableGuard.Fittable(centers, nameof(centers));
        double[] own = weights.IsEmpty ? [.. Enumerable.Repeat(1.0, centers.Count)] : weights.ToArray();
        Guard.Length(own.Length, centers.Count, nameof(weights));
        Guard.Weights(own);
        double sum = Vectors.Sum(own);
        if (sum == 0 || !double.IsFinite(sum))
        {
            throw new ArgumentException(
                $"The weights sum to {Guard.Text(sum)}, not to a number above 0.", nameof(weights));
        }
        Centers = new Rows(centers.Values.ToArray(), centers.Columns);
        Weights = own.AsReadOnly();
        _shares = [.. own.Select(weight => weight / sum)];
        _expansion = new KernelExpansion<double>(kernel.Pack(Centers), _shares, [0]);
    }

    /// <summary>The kernel.</summary>
    public Kernel Kernel => _expansion.Centers.Kernel;

    /// <summary>The centers.</summary>
    public Rows Centers { get; }

    /// <summary>One per center. Those of <see cref="Reduced"/> count rows.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>What the user should know about how <see cref="Reduced"/> chose the centers.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>
    /// The reduced-set estimate of a table: a selector's centers, each weighted by the rows that it stands for.
    /// Allocates.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There is no row, a value is not finite, or an option is not valid.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static DensityEstimate Reduced(
        Rows rows, DensityOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new DensityOptions();
        if (options.Scaling is not (null or Scaling.None))
            throw new ArgumentException("A density estimate takes no scaling; scale the rows first.", nameof(options));
        using var run = new FitRun(options, cancellationToken);
        UnlabelledData data = UnlabelledData.Of(rows, options, shift: false, run);
        Kernel kernel = options.KernelFor(rows);
        Selector selector = options.Selector ?? Selectors.Shadow();
        CenterSet set = new CenterChoice(data, kernel, selector, options.Centers).Weighted();
        return new DensityEstimate(kernel, set.Centers, set.Weights) { Notes = [.. data.Run.Notes] };
    }

    /// <summary>p(x) for one row, on the caller's thread. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">The length is wrong, or a value is not finite.</exception>
    public double Evaluate(ReadOnlySpan<double> row)
    {
        Guard.Length(row.Length, Centers.Columns, nameof(row));
        double density = 0;
        _expansion.Evaluate(row, new Span<double>(ref density), threads: 1);
        return density;
    }

    /// <summary>Writes p(x) for each row, on the caller's thread. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or a value is not finite.</exception>
    public void Evaluate(Rows rows, Span<double> destination)
    {
        if (rows.Columns != Centers.Columns)
            throw new ArgumentException($"The rows have {rows.Columns} columns, not {Centers.Columns}.", nameof(rows));
        _expansion.Evaluate(rows.Values.Span, destination, threads: 1);
    }

    /// <summary>
    /// The maximum mean discrepancy (MMD, biased) to another set: the distance of the two means in feature space.
    /// </summary>
    /// <remarks>
    /// It allocates, but no kernel matrix. As the root of a difference, it is accurate to about 10⁻⁸ near 0.
    /// </remarks>
    /// <param name="other">A set with the same kernel and columns.</param>
    /// <param name="threads">The most threads to use; 0 for every core.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The kernels or the columns differ.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public double Discrepancy(DensityEstimate other, int threads = 0, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (other.Kernel != Kernel || other.Centers.Columns != Centers.Columns)
        {
            string first = $"One set has {Kernel} on {Centers.Columns} columns";
            string second = $"the other {other.Kernel} on {other.Centers.Columns}";
            throw new ArgumentException($"{first}, {second}.", nameof(other));
        }
        Workers workers = Workers.Create(threads, cancellationToken);
        double squared = Product(this, workers) + other.Product(other, workers) - 2 * Product(other, workers);
        return Math.Sqrt(Math.Max(squared, 0));
    }

    private double Product(DensityEstimate other, Workers workers) =>
        Vectors.Dot<double>(other._shares, _expansion.Centers.WeightedSums(_shares, other.Centers, workers));
}
