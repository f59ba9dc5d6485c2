using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Centers packed for one kernel by <see cref="Kernel.Pack{T}"/>. Immutable, and safe to use from any thread.
/// </summary>
/// <remarks>
/// A row gives the same bits alone, in a batch and on any number of threads. On one thread nothing is allocated, except
/// that a thread's first call with very wide rows (over 750 features in a batch, 4,500 alone) sizes a buffer that it
/// then keeps.
/// </remarks>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class PackedCenters<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The linear kernel's feature-space distances, by exact differences.</summary>
    private readonly PanelStore<T>? _distances;

    /// <summary>k(c, c), where it is not 1.</summary>
    private readonly T[]? _diagonal;

    internal PackedCenters(Kernel kernel, ReadOnlySpan<T> centers, int features)
    {
        Count = Guard.WholeRows(centers.Length, features, nameof(centers));
        Formula<T> formula = kernel.Formula<T>();
        Guard.Finite(centers, features, nameof(centers));
        Kernel = kernel;
        Features = features;
        Store = new PanelStore<T>(formula, centers, features);
        if (kernel.Kind == KernelKind.Linear)
            _distances = new PanelStore<T>(new Formula<T>(FormulaKind.SquaredDistance), centers, features);
        if (kernel.Kind == KernelKind.Polynomial)
        {
            _diagonal = new T[Count];
            for (int i = 0; i < Count; i++)
                _diagonal[i] = T.CreateTruncating(kernel.Diagonal(centers.Slice(i * features, features)));
        }
    }

    /// <summary>The kernel that these centers were packed for.</summary>
    public Kernel Kernel { get; }

    /// <summary>The number of centers.</summary>
    public int Count { get; }

    /// <summary>The number of values in a center, and in a row.</summary>
    public int Features { get; }

    internal PanelStore<T> Store { get; }

    /// <summary>destination[j] = k(row, center j).</summary>
    /// <exception cref="ArgumentException">
    /// A length is wrong, the spans overlap, or a value of the row is not finite.
    /// </exception>
    /// <exception cref="OverflowException">
    /// A linear or polynomial kernel value is too large for <typeparamref name="T"/>.
    /// </exception>
    [MethodImpl(Jit.Hot)]
    public void KernelRow(ReadOnlySpan<T> row, Span<T> destination)
    {
        Guard.Length(row.Length, Features, nameof(row));
        Fill(Store, row, destination, Workers.Single);
    }

    /// <summary>destination[i × <see cref="Count"/> + j] = k(row i, center j).</summary>
    /// <remarks>
    /// For the centers themselves it is exactly symmetric, and a radial kernel's diagonal is exactly 1.
    /// </remarks>
    /// <param name="rows">Row-major rows.</param>
    /// <param name="destination">Room for one value per row and center.</param>
    /// <param name="threads">The most threads to use; 0 for every core. Small work stays on the caller's.</param>
    /// <inheritdoc cref="KernelRow" path="/exception"/>
    public void KernelMatrix(ReadOnlySpan<T> rows, Span<T> destination, int threads = 0) =>
        Fill(Store, rows, destination, Workers.Create(threads));

    /// <summary>
    /// destination[i × <see cref="Count"/> + j] = k(x, x) + k(c, c) − 2k(x, c), for row i and center j; never
    /// negative.
    /// </summary>
    /// <remarks>
    /// With <see cref="Kernel.Linear"/> these are squared Euclidean distances, from exact differences.
    /// </remarks>
    /// <inheritdoc cref="KernelMatrix"/>
    [MethodImpl(Jit.Hot)]
    public void SquaredFeatureDistances(ReadOnlySpan<T> rows, Span<T> destination, int threads = 0)
    {
        int count = Fill(_distances ?? Store, rows, destination, Workers.Create(threads));
        T two = T.One + T.One;
        if (Kernel.Sigma is not null)
            Vectors.Scale(destination[..(count * Count)], -two, two);
        if (_diagonal is null)
            return;
        for (int i = 0; i < count; i++)
        {
            T own = T.CreateTruncating(Kernel.Diagonal(rows.Slice(i * Features, Features)));
            Span<T> distances = destination.Slice(i * Count, Count);
            for (int j = 0; j < distances.Length; j++)
                distances[j] = T.Max(own + _diagonal[j] - two * distances[j], T.Zero);
            Guard.NoOverflow<T>(distances);
        }
    }

    /// <summary>
    /// For the fits, whose rows are already checked: one kernel row into each row of <paramref name="destination"/>.
    /// </summary>
    internal void Fill(ReadOnlySpan<T> rows, Span<T> destination, int stride, Workers workers)
    {
        int count = rows.Length / Features;
        Guard.Room(destination.Length, count == 0 ? 0 : (count - 1L) * stride + Count, nameof(destination));
        KernelLoops.Values(Store, rows, count, destination, stride, workers);
    }

    [MethodImpl(Jit.Inline)]
    private int Fill(PanelStore<T> store, ReadOnlySpan<T> rows, Span<T> destination, Workers workers)
    {
        int count = Guard.Batch(rows, Features, destination, Count);
        KernelLoops.Values(store, rows, count, destination, Count, workers);
        if (Kernel.Sigma is null)
            Guard.NoOverflow<T>(destination[..(count * Count)]);
        return count;
    }
}
