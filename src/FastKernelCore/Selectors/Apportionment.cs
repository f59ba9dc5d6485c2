namespace FastKernelCore;

/// <summary>Shares centers among groups of rows: one for each, largest first, and then by the highest claim.</summary>
internal static class Apportionment
{
    /// <summary>In proportion to the sizes (Sainte-Laguë).</summary>
    public static int[] BySize(int[] sizes, int count) => Shares(sizes, count, (size, share) => size / (share + 0.5));

    /// <summary>In proportion to the roots of the sizes, which favours small groups.</summary>
    public static int[] ByRoot(int[] sizes, int count) =>
        Shares(sizes, count, (size, share) => -share / Math.Sqrt(size));

    private static int[] Shares(int[] sizes, int count, Func<int, int, double> claim)
    {
        int[] shares = new int[sizes.Length];

        // The queue gives its lowest priority first, so claims and sizes are negated.
        var queue = new PriorityQueue<int, (double Claim, int Size, int Group)>(
            sizes.Select((size, group) => (group, (double.NegativeInfinity, -size, group))));
        for (; count > 0 && queue.TryDequeue(out int group, out _); count--)
        {
            shares[group]++;
            if (shares[group] < sizes[group])
                queue.Enqueue(group, (-claim(sizes[group], shares[group]), -sizes[group], group));
        }
        return shares;
    }
}
