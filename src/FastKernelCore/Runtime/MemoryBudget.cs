namespace FastKernelCore;

/// <summary>Refuses work that cannot fit, before it starts.</summary>
internal static class MemoryBudget
{
    /// <summary>Physical memory, or the limit of the container or the runtime where there is one.</summary>
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <param name="values">The doubles that the work holds at its peak.</param>
    /// <param name="largestArray">The doubles in its largest array.</param>
    /// <param name="work">What was asked, as the subject of a sentence.</param>
    /// <param name="wayOut">What to do instead, as a sentence.</param>
    public static void Require(double values, double largestArray, string work, string wayOut)
    {
        double bytes = values * sizeof(double);
        if (bytes > Available)
        {
            throw new InsufficientMemoryException(
                $"{work} needs {Describe(bytes)}, but {Describe(Available)} are available. {wayOut}");
        }
        if (largestArray > Array.MaxLength)
        {
            throw new InsufficientMemoryException(
                $"{work} needs {Describe(bytes)}, and a matrix larger than the {Describe(8.0 * Array.MaxLength)} " +
                $"that one array holds. {wayOut}");
        }
    }

    public static string Describe(double bytes) => bytes switch
    {
        >= 1e10 => FormattableString.Invariant($"{bytes / 1e9:F0} GB"),
        >= 1e9 => FormattableString.Invariant($"{bytes / 1e9:F1} GB"),
        _ => FormattableString.Invariant($"{bytes / 1e6:F0} MB"),
    };
}
