namespace FastKernelCore.Cli;

/// <summary>Keeps a page quick on a long table.</summary>
internal static class EvenRows
{
    /// <summary>Up to <paramref name="most"/> places, evenly spaced over <paramref name="rows"/> rows.</summary>
    public static int[] Of(int rows, int most)
    {
        int count = Math.Min(rows, most);
        return [.. Enumerable.Range(0, count).Select(i => (int)((long)i * rows / count))];
    }
}
