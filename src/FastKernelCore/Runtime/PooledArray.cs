using System.Buffers;

namespace FastKernelCore;

/// <summary>
/// A large temporary array from the shared pool, with any contents. A fresh one would cost a page fault for every 4 KB, which can
/// take as long as the arithmetic on it.
/// </summary>
/// <remarks>
/// Its owner is the <c>using</c> that rents it, or the disposable object that holds it in a field. A method that is handed
/// <see cref="Values"/> as <c>memory</c> only borrows it: what it builds there must not outlive the owner.
/// </remarks>
internal readonly struct PooledArray : IDisposable
{
    private const int AlwaysPooled = 1 << 22;

    private readonly bool _pooled;

    public PooledArray(int length)
    {
        // The pool may round up to twice the length, and keeps the array for a while; neither may decide whether a fit has room.
        _pooled = length <= AlwaysPooled || 8.0 * sizeof(double) * length <= MemoryBudget.Available;
        Values = _pooled ? ArrayPool<double>.Shared.Rent(length) : GC.AllocateUninitializedArray<double>(length);
    }

    /// <summary>For tests: fills every array with NaN as it is returned, so that a later use spoils a result.</summary>
    public static bool PoisonsOnReturn { get; set; }

    /// <summary>At least as long as was asked.</summary>
    public double[] Values { get; }

    public void Dispose()
    {
        if (PoisonsOnReturn)
            Values.AsSpan().Fill(double.NaN);
        if (_pooled)
            ArrayPool<double>.Shared.Return(Values);
    }
}
