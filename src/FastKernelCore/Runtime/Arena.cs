using System.Buffers;
using System.Numerics;
using FastKernelCore.Interop;

namespace FastKernelCore;

/// <summary>The temporary arrays of one fit. Any of its threads may rent and return them.</summary>
/// <remarks>
/// The framework's pool rounds a length up to a power of two and keeps what it gets back, so it serves only small
/// arrays. A large one has the length that was asked. While it is idle it is held weakly, so the collector frees it
/// before it would run out of memory. But the collector is slow to return freed pages, so a running fit holds on to as
/// many as the budget's reserve allows.
/// </remarks>
internal sealed class Arena
{
    private const int MaxSharedLength = 1 << 15;

    /// <summary>The doubles that are left for the next fit, so that small fits pay for no page faults: 16 MB.</summary>
    private const int KeptValues = 2_000_000;

    /// <summary>A longer idle array that is only held weakly gives its pages back at once: 32 MB.</summary>
    private const int MaxLooseLength = 4_000_000;

    /// <summary>
    /// The arena of the last fit that has ended. It holds nothing but weak references to idle arrays.
    /// </summary>
    private static Arena? _spare;

    private readonly Lock _gate = new();
    private readonly Slot[] _slots;
    private long _limitValues;
    private int _lastDisplaced;

    private Arena(int slots) => _slots = [.. Enumerable.Range(0, slots).Select(_ => new Slot())];

    /// <summary>For work outside a fit: it keeps no large array.</summary>
    public static Arena None { get; } = new(0);

    /// <summary>An arena that is the caller's alone until <see cref="Close"/>.</summary>
    public static Arena Open(long limitBytes)
    {
        Arena arena = Interlocked.Exchange(ref _spare, null) ?? new Arena(32 + 4 * Environment.ProcessorCount);
        arena._limitValues = limitBytes / sizeof(double);
        return arena;
    }

    /// <summary>An array with any contents, at least as long as was asked.</summary>
    public double[] Rent(int length)
    {
        if (length <= MaxSharedLength)
            return ArrayPool<double>.Shared.Rent(length);

        // A longer array will do, if the few that a fit holds at once waste less than the budget's reserve.
        long longest = length + Math.Min(length, _limitValues / 256);
        lock (_gate)
        {
            while (Shortest(length, longest) is Slot slot)
            {
                if (slot.Take() is { } idle)
                    return idle;
            }
        }
        return Heap.Allocate(length);
    }

    /// <summary>Takes any array that nothing uses any more, rented or not.</summary>
    public void Return(double[] array)
    {
        if (PooledArray.PoisonsOnReturn)
            array.AsSpan().Fill(double.NaN);
        if (array.Length <= MaxSharedLength)
        {
            if (array.Length >= 16 && BitOperations.IsPow2(array.Length))
                ArrayPool<double>.Shared.Return(array);
            return;
        }
        if (!CanHold(array) && array.Length > MaxLooseLength)
            Pages.Discard(array);
        if (_slots.Length > 0 && Keep(array) is { } displaced)
            Pages.Discard(displaced);
    }

    /// <summary>
    /// Gives the pages of all but the shortest idle arrays back to the system. An idle process may not collect for
    /// hours, and forcing it to would pause the host.
    /// </summary>
    public void Close()
    {
        lock (_gate)
        {
            _limitValues = 0;
            long kept = 0;
            foreach (Slot slot in _slots.Where(slot => slot.Length > 0).OrderBy(slot => slot.Length))
            {
                kept += slot.Length;
                if (kept > KeptValues && slot.Take() is { } surplus)
                    Pages.Discard(surplus);
                slot.Held = null;
            }
        }
        Volatile.Write(ref _spare, this);
    }

    private bool CanHold(double[] array)
    {
        lock (_gate)
        {
            long values = array.Length;
            foreach (Slot slot in _slots)
                values += slot.Held?.Length ?? 0;
            return values <= _limitValues / 32;
        }
    }

    /// <summary>The array that had to make way, if any.</summary>
    private double[]? Keep(double[] array)
    {
        lock (_gate)
        {
            Slot? slot = Array.Find(_slots, slot => slot.IsFree);
            if (slot is null)
            {
                _lastDisplaced = (_lastDisplaced + 1) % _slots.Length;
                slot = _slots[_lastDisplaced];
            }
            double[]? displaced = slot.Take();
            slot.Put(array, held: CanHold(array));
            return displaced;
        }
    }

    private Slot? Shortest(int minLength, long maxLength)
    {
        Slot? best = null;
        foreach (Slot slot in _slots)
        {
            if (slot.Length >= minLength && slot.Length <= maxLength && (best is null || slot.Length < best.Length))
                best = slot;
        }
        return best;
    }

    private sealed class Slot
    {
        private readonly WeakReference<double[]?> _array = new(null);

        public int Length { get; private set; }

        /// <summary>The same array, while it is kept from the collector.</summary>
        public double[]? Held { get; set; }

        public bool IsFree => !_array.TryGetTarget(out _);

        public void Put(double[] array, bool held)
        {
            _array.SetTarget(array);
            Length = array.Length;
            Held = held ? array : null;
        }

        /// <summary>Empties the slot; null if it was empty, or the collector came first.</summary>
        public double[]? Take()
        {
            _array.TryGetTarget(out double[]? array);
            _array.SetTarget(null);
            Length = 0;
            Held = null;
            return array;
        }
    }
}
