namespace FastKernelCore;

/// <summary>
/// The Nyström features φ(x) = L⁻¹ k(centers, x): orthonormal coordinates in the span of the centers.
/// </summary>
/// <remarks>
/// Centers that add nothing to the span are dropped. Features are given relative to <see cref="Origin"/>, so that sums
/// of their products can be centred later without cancellation.
/// </remarks>
internal sealed class NystromMap
{
    public NystromMap(
        Kernel kernel, Rows centers, int[] kept, Matrix whitening, double[] origin, double[] kernelOrigin)
    {
        Centers = centers;
        Kept = kept;
        Whitening = whitening;
        Origin = origin;
        KernelOrigin = kernelOrigin;
        Packed = kernel.Pack(centers);
    }

    /// <summary>The centers that were kept, in pivot order.</summary>
    public Rows Centers { get; }

    /// <summary>Their places among the rows that were factored.</summary>
    public int[] Kept { get; }

    public PackedCenters<double> Packed { get; }

    public int Rank => Kept.Length;

    /// <summary>L⁻ᵀ, upper triangular.</summary>
    public Matrix Whitening { get; }

    /// <summary>The mean of the centers' own features.</summary>
    public double[] Origin { get; }

    /// <summary>The same point as kernel values: L × <see cref="Origin"/>.</summary>
    public double[] KernelOrigin { get; }

    /// <summary>
    /// The map may live in <paramref name="memory"/>, which then has room for a square of the centers.
    /// </summary>
    public static NystromMap Create(Kernel kernel, Rows centers, Workers workers, double[]? memory = null)
    {
        CholeskyFactor factor = CholeskyFactor.Compute(kernel, centers, centers.Count, 0, workers, memory: memory);

        // An array of the map's own has its exact size, since statistics save it.
        Matrix lower = memory is null && factor.Rank < centers.Count ? factor.Lower() : factor.TakeLower();
        return Create(kernel, centers, factor.Pivots, lower, workers);
    }

    /// <summary>The map whose centers are the pivots of a factorization of <paramref name="rows"/>.</summary>
    public static NystromMap Create(
        Kernel kernel, Rows rows, CholeskyFactor factor, Workers workers, double[]? memory = null) =>
        Create(kernel, rows, factor.Pivots, factor.Lower(memory), workers);

    private static NystromMap Create(Kernel kernel, Rows centers, int[] kept, Matrix lower, Workers workers)
    {
        if (kept.Length == 0)
        {
            throw new ArgumentException(
                "Every center is zero in feature space, so there is nothing to fit.", nameof(centers));
        }
        double[] origin = Vectors.ColumnMeans(lower.AsRows());
        double[] kernelOrigin = Dense.Multiply(lower, new MatrixSpan<double>(origin, origin.Length, 1), workers).Values;
        Matrix whitening = Triangular.InPlace(lower, workers);
        return new NystromMap(kernel, centers.Gather(kept), kept, whitening, origin, kernelOrigin);
    }

    /// <summary>
    /// The coefficients over the centers of the functions wᵀ(φ(x) − <see cref="Origin"/>) + b, one w per column.
    /// </summary>
    /// <param name="weights">Rank × outputs.</param>
    /// <param name="intercepts">b; changed in place to the intercepts that go with the coefficients.</param>
    /// <param name="workers">The threads to use.</param>
    public Matrix Collapse(MatrixSpan<double> weights, Span<double> intercepts, Workers workers)
    {
        Matrix coefficients = Dense.Multiply(Whitening, weights, workers);
        var origin = new MatrixSpan<double>(KernelOrigin, 1, Rank);
        var interceptRow = new MatrixSpan<double>(intercepts, 1, coefficients.Columns);
        Dense.Multiply(origin, coefficients, interceptRow, Update.Subtract, workers);
        return coefficients;
    }
}
