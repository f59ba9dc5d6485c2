namespace FastKernelCore.Cli;

/// <summary>Keeps a page quick on a long table.</summary>
internal static class EvenRows
{
    /// <summary>Up to <paramref name="maxRows"/> places, evenly spaced over <paramref name="rows"/> rows.</summary>
    public static int[] Of(int rows, int maxRows)
    {
        int count = Math.Min(rows, maxRows);
        return [.. Enumerable.Range(0, count).Select(i => (int)((long)i * rows / count))];
    }
}
