using System.Numerics;

namespace FastKernelCore;

/// <summary>Pivoted incomplete Cholesky: K ≈ FFᵀ, from kernel rows that are computed on demand.</summary>
public static class PivotedCholesky
{
    /// <summary>The length of the workspace that <see cref="Factor{T}"/> needs. Allocates nothing.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A size is negative.</exception>
    /// <exception cref="InsufficientMemoryException">No array is that long.</exception>
    public static int WorkspaceLength(int rows, int features, int maxRank)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(features);
        ArgumentOutOfRangeException.ThrowIfNegative(maxRank);
        return Guard.ArrayLength(CholeskyRun<double>.WorkspaceLength(rows, features, maxRank), 1);
    }

    /// <summary>
    /// Factors until the tolerance, the numerical rank or the length of <paramref name="pivots"/> is reached.
    /// </summary>
    /// <remarks>
    /// On one thread it allocates nothing. The pivots are those of the plain column-by-column algorithm.
    /// </remarks>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <param name="kernel">The kernel of K.</param>
    /// <param name="rows">n rows, row-major.</param>
    /// <param name="features">The number of values in a row.</param>
    /// <param name="options">When to stop, and how to pick.</param>
    /// <param name="factor">
    /// Receives F, n rows of pivots.Length values; in each row, the values from the returned rank on are undefined. The
    /// pivots' rows, in order, are the lower-triangular Cholesky factor of their own kernel matrix.
    /// </param>
    /// <param name="pivots">Receives the chosen row numbers. Its length is the largest rank.</param>
    /// <param name="workspace">
    /// <see cref="WorkspaceLength"/> values. Its first n receive the diagonal of K − FFᵀ.
    /// </param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The rank: how many pivots were chosen.</returns>
    /// <exception cref="ArgumentException">
    /// A span is too short or overlaps another, or a value or option is not valid.
    /// </exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel value is too large.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static int Factor<T>(
        Kernel kernel, ReadOnlySpan<T> rows, int features, CholeskyOptions options,
        Span<T> factor, Span<int> pivots, Span<T> workspace, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(options);
        int count = Guard.Batch(rows, features, factor, pivots.Length);
        Guard.Room(workspace.Length, WorkspaceLength(count, features, pivots.Length), nameof(workspace));
        Guard.Apart<T>(rows, workspace);
        Guard.Apart<T>(factor, workspace);
        var run = new CholeskyRun<T>(kernel, rows, features, options, workspace[..count], cancellationToken);
        run.Continue(factor, pivots, workspace[count..]);
        return run.Rank;
    }
}
