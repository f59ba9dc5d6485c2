namespace FastKernelCore;

/// <summary>
/// A large temporary array from an <see cref="Arena"/>, with any contents. A fresh one would cost a page fault
/// for every 4 KB, which can take as long as the arithmetic on it.
/// </summary>
/// <remarks>
/// Its owner is the <c>using</c> that rents it, or the disposable object that holds it in a field. A method that is
/// handed <see cref="Values"/> as <c>memory</c> only borrows it: what it builds there must not outlive the owner.
/// </remarks>
internal readonly struct PooledArray(Arena arena, int length) : IDisposable
{
    /// <summary>For tests: fills every array with NaN as it is returned, so that a later use spoils a result.</summary>
    public static bool PoisonsOnReturn { get; set; }

    /// <summary>At least as long as was asked.</summary>
    public double[] Values { get; } = arena.Rent(length);

    public void Dispose() => arena.Return(Values);
}
