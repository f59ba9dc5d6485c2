namespace FastKernelCore;

/// <summary>The managed heap, near its limit.</summary>
/// <remarks>
/// The collector hands freed regions back a little at a time, and counts them against the limit until then. So an
/// allocation can fail on a heap that is nearly empty, unless an aggressive collection has come first.
/// </remarks>
internal static class Heap
{
    /// <summary>Physical memory, or the limit of the container or the runtime where there is one.</summary>
    public static long Limit => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The bytes of all objects, garbage included.</summary>
    public static long Used => GC.GetTotalMemory(forceFullCollection: false);

    /// <summary>An array with any contents, unless it is to be <paramref name="zeroed"/>.</summary>
    public static double[] Allocate(int length, bool zeroed = false)
    {
        double[] New() => zeroed ? new double[length] : GC.AllocateUninitializedArray<double>(length);

        try
        {
            return New();
        }
        catch (OutOfMemoryException)
        {
            Reclaim();
            return New();
        }
    }

    /// <summary>
    /// Whether so many more bytes fit beside the garbage and the regions that are not handed back yet.
    /// </summary>
    public static bool HasRoomFor(double bytes)
    {
        GCMemoryInfo last = GC.GetGCMemoryInfo();
        long since = Math.Max(Used - (last.HeapSizeBytes - last.FragmentedBytes), 0);
        long limit = last.TotalAvailableMemoryBytes;
        return last.TotalCommittedBytes + since + bytes <= limit - limit / 32 - (4 << 20);
    }

    /// <summary>Pauses the whole process, so it is only for work that would otherwise fail or be cut down.</summary>
    public static void Reclaim() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
