namespace FastKernelCore;

/// <summary>The doubles that some work holds at its peak, and those in its largest array.</summary>
internal delegate (double Values, double LargestArray) MemoryNeed(int size);

/// <summary>Refuses work that cannot fit, before it starts.</summary>
internal static class MemoryBudget
{
    private static long _limit;

    /// <summary>At most what the heap holds beside the estimates of this thread's fit. It may include garbage.</summary>
    [ThreadStatic]
    private static long _held;

    [ThreadStatic]
    private static bool _collected, _madeRoom;

    /// <summary>Physical memory, or the limit of the container or the runtime where there is one.</summary>
    public static long Limit => _limit > 0 ? _limit : ReadLimit();

    /// <summary>What is left for this thread's fit. Prefer <see cref="Fits"/>, which does not count garbage.</summary>
    public static long Available => Math.Max(Usable - _held, 0);

    /// <summary>The reserve is for the collector's own needs, small objects, and each thread's packed blocks.</summary>
    private static long Usable => Limit - Limit / 16 - Math.Min(Limit / 8, (6L + 2 * Environment.ProcessorCount) << 20);

    /// <summary>Notes what the process holds already, which includes the caller's rows.</summary>
    public static void StartFit()
    {
        ReadLimit();
        (_held, _collected, _madeRoom) = (GC.GetTotalMemory(forceFullCollection: false), false, false);
    }

    public static void EndFit() => _held = 0;

    /// <summary>Counts doubles that this thread's fit keeps to its end, so that its estimates can leave them out.</summary>
    public static void Hold(double values, string work, string wayOut)
    {
        Require(values, values, work, wayOut);
        _held += (long)(values * sizeof(double));
    }

    /// <summary>Whether this many doubles fit. Where only garbage may be in the way, it collects.</summary>
    public static bool Fits(double values)
    {
        double bytes = values * sizeof(double);
        if (bytes > Available && bytes <= Usable)
            LeaveOutGarbage();
        if (bytes > Available)
            return false;
        _madeRoom = _madeRoom || LargeHeap.MakeRoom(values);
        return true;
    }

    /// <summary>The largest size that fits; or 0.</summary>
    /// <param name="most">The size that is wanted.</param>
    /// <param name="need">Grows with the size.</param>
    /// <param name="plenty">Below this size, a collection that might make room is worth its pause.</param>
    public static int Largest(int most, MemoryNeed need, int plenty = int.MaxValue)
    {
        if (need(Math.Min(most, plenty)).Values * sizeof(double) > Available && _held > Limit / 32)
            LeaveOutGarbage();

        // A little is left over, so that the answer still holds when the fit is tried again.
        double room = 0.98 * Available / sizeof(double);
        bool HasRoom(int size) => need(size) is var (values, largestArray) && values <= room && largestArray <= Array.MaxLength;

        int fitting = 0;
        for (int high = most; fitting < high;)
        {
            int middle = high - (high - fitting) / 2;
            (fitting, high) = HasRoom(middle) ? (middle, high) : (fitting, middle - 1);
        }

        // Two digits, so that a few more bytes on the heap seldom change it.
        int unit = (int)Math.Pow(10, Math.Max(Math.Floor(Math.Log10(fitting + 0.5)) - 1, 0));
        return fitting < most && HasRoom(fitting / unit * unit) ? fitting / unit * unit : fitting;
    }

    /// <param name="values">The doubles that the work holds at its peak.</param>
    /// <param name="largestArray">The doubles in its largest array.</param>
    /// <param name="work">What was asked, as the subject of a sentence.</param>
    /// <param name="wayOut">What to do instead, as a sentence.</param>
    public static void Require(double values, double largestArray, string work, string wayOut)
    {
        if (Shortage(values, largestArray) is string shortage)
            throw new InsufficientMemoryException($"{work} {shortage}. {wayOut}");
    }

    /// <summary>The same for work that has a size, in some <paramref name="unit"/>. A refusal names the size that fits.</summary>
    public static void Require(int size, MemoryNeed need, string work, string unit, string wayOut)
    {
        (double values, double largestArray) = need(size);
        if (Shortage(values, largestArray) is not string shortage)
            return;

        // The next try may find this one's garbage, and then cannot tell its own prepared rows from the host's.
        if (GC.GetTotalMemory(forceFullCollection: false) > Limit / 32)
            LargeHeap.Collect();
        _held = GC.GetTotalMemory(forceFullCollection: false);
        string advice = Largest(size, need, plenty: 0) is > 0 and int most ? $" Up to {most} {unit} would fit." : "";
        throw new InsufficientMemoryException($"{work} {shortage}.{advice} {wayOut}");
    }

    public static string Describe(double bytes) => bytes switch
    {
        >= 1e10 => FormattableString.Invariant($"{bytes / 1e9:F0} GB"),
        >= 1e9 => FormattableString.Invariant($"{bytes / 1e9:F1} GB"),
        _ => FormattableString.Invariant($"{bytes / 1e6:F0} MB"),
    };

    private static long ReadLimit() => _limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    private static string? Shortage(double values, double largestArray) =>
        !Fits(values) ? $"needs {Describe(values * sizeof(double))}, but {Describe(Available)} are available"
        : largestArray > Array.MaxLength
            ? $"needs {Describe(values * sizeof(double))}, and a matrix larger than the {Describe(8.0 * Array.MaxLength)} "
                + "that one array holds"
        : null;

    private static void LeaveOutGarbage()
    {
        if (_collected)
            return;
        LargeHeap.Collect();
        (_held, _collected) = (Math.Min(_held, GC.GetTotalMemory(forceFullCollection: false)), true);
    }
}
