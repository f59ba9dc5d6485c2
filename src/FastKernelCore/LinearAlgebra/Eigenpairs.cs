namespace FastKernelCore;

/// <summary>
/// Eigenvalues of a positive semidefinite matrix, descending, and their unit eigenvectors, one per row.
/// </summary>
internal sealed record Eigenpairs(double[] Values, Matrix Vectors)
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Rounding = 2.220446049250313e-16;

    /// <summary>Few enough for a small basis, and enough to keep a product from waiting on memory.</summary>
    private const int Block = 16;

    public int Count => Values.Length;

    public static double Trace(Matrix matrix) => Enumerable.Range(0, matrix.Rows).Sum(i => matrix[i, i]);

    /// <summary>The doubles that <see cref="Leading"/> takes beside the matrix.</summary>
    public static double WorkValues(int order, int count) =>
        IsFew(order, count)
            ? order * (1.6 * BlockLanczos.Capacity(count, Block) + SymmetricProduct.Pieces * Block)
            : 3.0 * order * order;

    /// <summary>Every pair, from the lower triangle. The matrix is overwritten.</summary>
    public static Eigenpairs All(Matrix matrix, Workers workers)
    {
        int n = matrix.Rows;
        workers.Memory.Require(
            4.0 * n * n, (double)n * n, $"A full eigenproblem of order {n}", "Use fewer centers or components.");
        double[] values = new double[n];
        Solvers.Eigen(matrix.Values, n, values, workers);
        return new Eigenpairs(values, matrix);
    }

    /// <summary>
    /// The leading <paramref name="count"/> pairs from the lower triangle of a matrix with a positive, finite trace;
    /// or, where that is no slower, all pairs, and then the matrix is overwritten.
    /// </summary>
    public static Eigenpairs Leading(Matrix matrix, int count, Workers workers)
    {
        if (!IsFew(matrix.Rows, count))
            return All(matrix, workers);
        Eigenpairs? pairs = BlockLanczos.Solve(matrix, count, Block, workers);
        if (pairs is not null && pairs.MayHideCopies())
            pairs = BlockLanczos.Solve(matrix, count, count, workers);
        return pairs ?? All(matrix, workers);
    }

    public Eigenpairs Take(int count) =>
        count == Count ? this : new(Values[..count], Matrix.Copy(Vectors.View.Block(0, 0, count, Vectors.Columns)));

    private static bool IsFew(int order, int count) => order >= 200 + 10L * count;

    /// <summary>
    /// Whether a whole block of values is equal and smaller ones follow, which further copies would push out.
    /// </summary>
    private bool MayHideCopies() => Enumerable.Range(0, Math.Max(Count - Block, 0)).Any(i =>
    {
        double blur = 1000 * Math.Max(BlockLanczos.Tolerance * Values[i], Rounding * Values[0]);
        return Values[i] - Values[i + Block - 1] <= blur && Values[i] > blur;
    });
}
