using System.Runtime;

namespace FastKernelCore;

/// <summary>The two places where a fit forces a collection: near the heap's limit, and after much garbage.</summary>
/// <remarks>
/// The collector hands freed regions back a little at a time, and counts them against the limit until then. So an allocation can
/// fail on a heap that is nearly empty, and an idle process stays large, unless an aggressive collection has come first.
/// </remarks>
internal static class LargeHeap
{
    /// <summary>Smaller allocations come out of the budget's reserve.</summary>
    private const int LargeValues = 1 << 16;

    private const long MostLeftBehind = 32 << 20;

    /// <summary>A heap with no more in small objects, and in all, is collected in milliseconds.</summary>
    private const long FewObjectBytes = 24 << 20, SmallHeapBytes = 256 << 20;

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

    /// <summary>
    /// Collects if a fit has left the process much larger, and the pause will be short. A busier host collects by itself.
    /// </summary>
    /// <param name="residentBefore">The working set as the fit started.</param>
    /// <param name="heapBefore">What the heap held then.</param>
    public static void CleanUp(long residentBefore, long heapBefore)
    {
        if (GCSettings.LatencyMode > GCLatencyMode.Interactive || heapBefore > SmallHeapBytes
            || Environment.WorkingSet - residentBefore <= MostLeftBehind)
        {
            return;
        }
        ReadOnlySpan<GCGenerationInfo> generations = GC.GetGCMemoryInfo().GenerationInfo;
        if (generations[1].SizeAfterBytes + generations[2].SizeAfterBytes <= FewObjectBytes)
            Collect();
    }

    public static void Collect() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
