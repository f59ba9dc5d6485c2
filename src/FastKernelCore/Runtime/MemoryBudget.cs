namespace FastKernelCore;

/// <summary>What one fit may take. It refuses work that cannot fit, before that starts.</summary>
/// <remarks>
/// Only a collection tells garbage from the host's own data. So where the work and the heap together would pass the
/// limit, and only there, the budget collects before it refuses or cuts the work down.
/// </remarks>
internal sealed class MemoryBudget
{
    /// <summary>Smaller work comes out of the reserve.</summary>
    private const int LargeValues = 1 << 16;

    private readonly Lock _gate = new();

    /// <summary>
    /// At most what the heap holds beside the fit's estimates: the caller's rows, and perhaps garbage.
    /// </summary>
    private long _held = Heap.Used;

    private bool _collected, _madeRoom;

    /// <inheritdoc cref="Heap.Limit"/>
    public long Limit { get; } = Heap.Limit;

    /// <summary>Where the fit's large temporary arrays come from.</summary>
    public Arena Arena { get; init; } = Arena.None;

    /// <summary>What is left for the fit. Prefer <see cref="Fits"/>, which does not count garbage.</summary>
    public long Available => Math.Max(Usable - _held, 0);

    /// <summary>The reserve is for the collector's own needs, small objects, and each thread's packed blocks.</summary>
    private long Usable => Limit - Limit / 16 - Math.Min(Limit / 8, (6L + 2 * Environment.ProcessorCount) << 20);

    /// <summary>Counts doubles that the fit keeps to its end, so that its estimates can leave them out.</summary>
    public void Hold(double values, string work, string wayOut)
    {
        Require(values, values, work, wayOut);
        lock (_gate)
            _held += (long)(values * sizeof(double));
    }

    /// <summary>Whether this many doubles fit.</summary>
    public bool Fits(double values)
    {
        double bytes = values * sizeof(double);
        if (bytes > Available && bytes <= Usable)
            LeaveOutGarbage();
        if (bytes > Available)
            return false;
        if (values >= LargeValues && !_madeRoom && !Heap.HasRoomFor(bytes))
        {
            _madeRoom = true;
            Heap.Reclaim();
        }
        return true;
    }

    /// <summary>As many threads as fit in a quarter of memory when each holds so many doubles; at least one.</summary>
    public int ThreadsHolding(double values, int threads) =>
        (int)Math.Clamp(Available / (4 * sizeof(double) * values), 1, threads);

    /// <summary>The most doubles that the threads of <see cref="ThreadsHolding"/> hold together.</summary>
    public double HeldTogether(double values) =>
        Math.Max(values, Math.Min(Environment.ProcessorCount * values, Available / (4 * sizeof(double))));

    /// <summary>The largest size that fits; or 0.</summary>
    /// <param name="wanted">The size to take if it fits.</param>
    /// <param name="need">Grows with the size.</param>
    /// <param name="plenty">Below this size, a collection that might make room is worth its pause.</param>
    public int Largest(int wanted, MemoryNeed need, int plenty = int.MaxValue)
    {
        if (need(Math.Min(wanted, plenty)).Values * sizeof(double) > Available && _held > Limit / 32)
            LeaveOutGarbage();

        // A little is left over, so that the answer still holds when the fit is tried again.
        double room = 0.98 * Available / sizeof(double);
        bool HasRoom(int size)
        {
            (double values, double largestArray) = need(size);
            return values <= room && largestArray <= Array.MaxLength;
        }

        int fitting = 0, high = wanted;
        while (fitting < high)
        {
            int middle = high - (high - fitting) / 2;
            if (HasRoom(middle))
                fitting = middle;
            else
                high = middle - 1;
        }

        // Rounded down to two digits, so that a few more bytes on the heap seldom change it.
        int unit = (int)Math.Pow(10, Math.Max(Math.Floor(Math.Log10(fitting + 0.5)) - 1, 0));
        int rounded = fitting / unit * unit;
        return fitting < wanted && HasRoom(rounded) ? rounded : fitting;
    }

    /// <param name="values">The doubles that the work holds at its peak.</param>
    /// <param name="largestArray">The doubles in its largest array.</param>
    /// <param name="work">What was asked, as the subject of a sentence.</param>
    /// <param name="wayOut">What to do instead, as a sentence.</param>
    public void Require(double values, double largestArray, string work, string wayOut)
    {
        if (Shortage(values, largestArray) is string shortage)
            throw new InsufficientMemoryException($"{work} {shortage}. {wayOut}");
    }

    /// <summary>
    /// The same for work that has a size, in some <paramref name="unit"/>. A refusal names the size that fits.
    /// </summary>
    public void Require(int size, MemoryNeed need, string work, string unit, string wayOut)
    {
        (double values, double largestArray) = need(size);
        if (Shortage(values, largestArray) is not string shortage)
            return;

        // The next try may find this one's garbage, and then cannot tell its own prepared rows from the host's.
        if (Heap.Used > Limit / 32)
            Heap.Reclaim();
        _held = Heap.Used;
        int fitting = Largest(size, need, plenty: 0);
        string advice = fitting > 0 ? $" Up to {fitting} {unit} would fit." : "";
        throw new InsufficientMemoryException($"{work} {shortage}.{advice} {wayOut}");
    }

    public static string Describe(double bytes) => bytes switch
    {
        >= 1e10 => FormattableString.Invariant($"{bytes / 1e9:F0} GB"),
        >= 1e9 => FormattableString.Invariant($"{bytes / 1e9:F1} GB"),
        _ => FormattableString.Invariant($"{bytes / 1e6:F0} MB"),
    };

    /// <summary>Why the work does not fit, as the predicate of a sentence; null if it fits.</summary>
    private string? Shortage(double values, double largestArray)
    {
        double bytes = values * sizeof(double);
        if (!Fits(values))
            return $"needs {Describe(bytes)}, but {Describe(Available)} are available";
        if (largestArray <= Array.MaxLength)
            return null;
        string maxArray = Describe(8.0 * Array.MaxLength);
        return $"needs {Describe(bytes)}, and a matrix larger than the {maxArray} that one array holds";
    }

    private void LeaveOutGarbage()
    {
        lock (_gate)
        {
            if (_collected)
                return;
            Heap.Reclaim();
            _held = Math.Min(_held, Heap.Used);
            _collected = true;
        }
    }
}
