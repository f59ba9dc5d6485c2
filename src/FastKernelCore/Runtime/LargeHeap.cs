namespace FastKernelCore;

/// <summary>Large allocations near the heap's limit.</summary>
/// <remarks>
/// The collector hands freed regions back a little at a time, and counts them against the limit until then. So an allocation can
/// fail on a heap that is nearly empty, unless an aggressive collection has come first.
/// </remarks>
internal static class LargeHeap
{
    /// <summary>Smaller allocations come out of the budget's reserve.</summary>
    private const int LargeValues = 1 << 16;

    /// <summary>An array with any contents, unless it is to be <paramref name="zeroed"/>.</summary>
    public static double[] Allocate(int length, bool zeroed = false)
    {
        MakeRoom(length);
        return zeroed ? new double[length] : GC.AllocateUninitializedArray<double>(length);
    }

    /// <summary>Collects if this many more doubles might pass the limit; true if it did.</summary>
    public static bool MakeRoom(double values)
    {
        if (values < LargeValues)
            return false;
        GCMemoryInfo last = GC.GetGCMemoryInfo();
        long since = Math.Max(GC.GetTotalMemory(forceFullCollection: false) - (last.HeapSizeBytes - last.FragmentedBytes), 0);
        long limit = last.TotalAvailableMemoryBytes;
        if (last.TotalCommittedBytes + since + values * sizeof(double) <= limit - limit / 32 - (4 << 20))
            return false;
        Collect();
        return true;
    }

    public static void Collect() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
