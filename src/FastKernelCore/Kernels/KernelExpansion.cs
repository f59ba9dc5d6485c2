using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// y = Aᵀ k(centers, x) + b: what every method ends in. Distance, exp and sum are fused, with no kernel matrix
/// between.
/// </summary>
/// <remarks><inheritdoc cref="PackedCenters{T}" path="/remarks/node()"/></remarks>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class KernelExpansion<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CoefficientStore<T> _coefficients;

    /// <summary>Copies the coefficients into the layout that the vector routines read.</summary>
    /// <param name="centers">At least one packed center.</param>
    /// <param name="coefficients">A, row-major: for each center, one value per output.</param>
    /// <param name="intercepts">b: one value per output.</param>
    /// <exception cref="ArgumentException">
    /// There is no center or no output, the lengths disagree, or a value is not finite.
    /// </exception>
    public KernelExpansion(PackedCenters<T> centers, ReadOnlySpan<T> coefficients, ReadOnlySpan<T> intercepts)
    {
        ArgumentNullException.ThrowIfNull(centers);
        Guard.Room(centers.Count, 1, nameof(centers));
        Guard.Room(intercepts.Length, 1, nameof(intercepts));
        Guard.Length(coefficients.Length, (long)centers.Count * intercepts.Length, nameof(coefficients));
        Guard.Finite(coefficients, intercepts.Length, nameof(coefficients));
        Guard.Finite(intercepts, intercepts.Length, nameof(intercepts));
        Centers = centers;
        Outputs = intercepts.Length;
        _coefficients = new CoefficientStore<T>(coefficients, intercepts, centers.Features);
    }

    /// <summary>The centers and their kernel.</summary>
    public PackedCenters<T> Centers { get; }

    /// <summary>The number of values that each row gives.</summary>
    public int Outputs { get; }

    /// <summary>destination[i × <see cref="Outputs"/> + o] = b[o] + Σⱼ A[j, o] k(row i, center j).</summary>
    /// <param name="rows">One row or more, row-major.</param>
    /// <param name="destination">Room for one value per row and output.</param>
    /// <param name="threads">The most threads to use; 0 for every core. Small work stays on the caller's.</param>
    /// <exception cref="ArgumentException">
    /// A length is wrong, the spans overlap, or a value of a row is not finite.
    /// </exception>
    /// <exception cref="OverflowException">A result is too large for <typeparamref name="T"/>.</exception>
    [MethodImpl(Jit.Hot)]
    public void Evaluate(ReadOnlySpan<T> rows, Span<T> destination, int threads = 0)
    {
        int count = Guard.Batch(rows, Centers.Features, destination, Outputs);
        Evaluate(rows, count, destination, Outputs, Workers.Create(threads));
    }

    /// <inheritdoc cref="RowScorer.For"/>
    internal RowScorer? ForOneRow(double[] means, double[] factors, WarpStore? warp) =>
        RowScorer.For(Centers.Store, _coefficients, means, factors, warp);

    /// <summary>The leading outputs of rows that are already checked.</summary>
    [MethodImpl(Jit.Inline)]
    internal void Evaluate(ReadOnlySpan<T> rows, int count, Span<T> destination, int outputs, Workers workers)
    {
        destination = destination[..(count * outputs)];
        KernelLoops.Sums(
            Centers.Store, _coefficients, rows[..(count * Centers.Features)], count, destination, outputs, workers);
        Guard.NoOverflow<T>(destination);
    }
}
