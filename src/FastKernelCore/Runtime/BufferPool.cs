using System.Buffers;
using System.Numerics;
using FastKernelCore.Interop;

namespace FastKernelCore;

/// <summary>The temporary arrays of fits.</summary>
/// <remarks>
/// The framework's pool rounds a length up to a power of two and keeps what it gets back, so it serves only small arrays. A large
/// one has the length that was asked. While it is idle it is held weakly, so the collector frees it before it would run out of
/// memory. But the collector is slow to return freed pages, so running fits hold on to as many as the budget's reserve allows.
/// </remarks>
internal static class BufferPool
{
    private const int LargestShared = 1 << 15;

    /// <summary>The doubles that stay at hand between fits, so that small fits pay for no page faults: 16 MB.</summary>
    private const int KeptValues = 2_000_000;

    /// <summary>A longer idle array that no fit holds gives its pages back at once: 32 MB.</summary>
    private const int LongestLoose = 4_000_000;

    private static readonly Lock Gate = new();

    private static readonly WeakReference<double[]?>[] Idle =
        [.. Enumerable.Range(0, 32 + 4 * Environment.ProcessorCount).Select(_ => new WeakReference<double[]?>(null))];

    private static readonly int[] Lengths = new int[Idle.Length];
    private static readonly WeakReference<double[]?[]?> Held = new(null);
    private static int _lastDisplaced;

    /// <summary>Keeps idle arrays from the collector for as long as the result lives.</summary>
    public static object Hold()
    {
        lock (Gate)
        {
            if (!Held.TryGetTarget(out double[]?[]? held))
                Held.SetTarget(held = new double[Idle.Length][]);
            return held;
        }
    }

    public static double[] Rent(int length)
    {
        if (length <= LargestShared)
            return ArrayPool<double>.Shared.Rent(length);

        // A longer array will do, if the few that a fit holds at once waste less than the budget's reserve.
        long longest = length + Math.Min(length, MemoryBudget.Limit / (256 * sizeof(double)));
        lock (Gate)
        {
            while (Shortest(length, longest) is int slot)
            {
                if (Take(slot) is { } idle)
                    return idle;
            }
        }
        return LargeHeap.Allocate(length);
    }

    /// <summary>Takes any array that nothing uses any more, rented or not.</summary>
    public static void Return(double[] array)
    {
        if (PooledArray.PoisonsOnReturn)
            array.AsSpan().Fill(double.NaN);
        if (array.Length <= LargestShared)
        {
            if (array.Length >= 16 && BitOperations.IsPow2(array.Length))
                ArrayPool<double>.Shared.Return(array);
            return;
        }
        double[]?[]? held = HolderFor(array);
        if (held is null && array.Length > LongestLoose)
            Pages.Discard(array);
        double[]? displaced;
        lock (Gate)
        {
            int slot = Array.FindIndex(Idle, idle => !idle.TryGetTarget(out _));
            slot = slot >= 0 ? slot : _lastDisplaced = (_lastDisplaced + 1) % Idle.Length;
            displaced = Take(slot);
            Idle[slot].SetTarget(array);
            Lengths[slot] = array.Length;
            if (held is not null && HolderFor(array) == held)
                held[slot] = array;
        }
        if (displaced is not null)
            Pages.Discard(displaced);
    }

    /// <summary>
    /// Gives the pages of all but the shortest idle arrays back to the system. An idle process may not collect for hours, and
    /// forcing it to would pause the host.
    /// </summary>
    public static void Trim()
    {
        List<double[]> surplus = [];
        lock (Gate)
        {
            long kept = 0;
            foreach (int slot in Enumerable.Range(0, Idle.Length).Where(slot => Lengths[slot] > 0).OrderBy(slot => Lengths[slot]))
            {
                if ((kept += Lengths[slot]) > KeptValues && Take(slot) is { } array)
                    surplus.Add(array);
            }
        }
        surplus.ForEach(Pages.Discard);
    }

    /// <summary>Null if no fit runs, or those that do hold enough.</summary>
    private static double[]?[]? HolderFor(double[] array)
    {
        lock (Gate)
        {
            if (!Held.TryGetTarget(out double[]?[]? held))
                return null;
            long values = array.Length;
            foreach (double[]? other in held)
                values += other?.Length ?? 0;
            return values <= MemoryBudget.Limit / (32 * sizeof(double)) ? held : null;
        }
    }

    private static int? Shortest(int least, long most)
    {
        int? best = null;
        for (int slot = 0; slot < Lengths.Length; slot++)
        {
            if (Lengths[slot] >= least && Lengths[slot] <= most)
                (best, most) = (slot, Lengths[slot] - 1L);
        }
        return best;
    }

    /// <summary>Empties a slot; null if it was empty, or the collector came first.</summary>
    private static double[]? Take(int slot)
    {
        Idle[slot].TryGetTarget(out double[]? array);
        Idle[slot].SetTarget(null);
        Lengths[slot] = 0;
        if (Held.TryGetTarget(out double[]?[]? held))
            held[slot] = null;
        return array;
    }
}
