namespace FastKernelCore;

/// <summary>A stratified sample to validate on, in which a left-out row still has others of its class.</summary>
internal static class TuningSample
{
    private const int MinPerClass = 4;
    private const int RareClassRows = 20;

    /// <summary>About <paramref name="count"/> rows, and at most twice as many.</summary>
    public static TrainingSet Of(TrainingSet set, int count, int seed)
    {
        if (count >= set.Count || set.Classes is not { } classes)
            return set.Sample(count, seed);
        int[][] members = Folds.ByClass([.. Enumerable.Range(0, set.Count)], classes);
        if (members.Length > count / MinPerClass)
        {
            // Too many classes for so few rows: some of them stand for all.
            int[] some = Folds.Sample(members.Length, null, Math.Max(count / (2 * MinPerClass), 2), seed);
            return set.Subset([.. some.SelectMany(c => members[c]).Order()]).Sample(count, seed);
        }

        // A class whose share is under two rows gets more, which together weigh what that share would.
        double share = (double)count / set.Count;
        int[][] rare = [.. members.Where(rows => share * rows.Length < 2)];
        if (rare.Length == 0)
            return set.Sample(count, seed);
        int[] sampled = Folds.Sample(set.Count, classes, count, seed);
        Dictionary<int, double> factors = sampled.ToDictionary(row => row, _ => 1.0);
        foreach (int[] rows in rare)
        {
            foreach (int row in rows)
                factors.Remove(row);
            int[] taken = Folds.Sample(rows.Length, null, Math.Min(RareClassRows, count / rare.Length), seed);
            foreach (int i in taken)
                factors[rows[i]] = share * rows.Length / taken.Length;
        }
        int[] chosen = [.. factors.Keys.Order()];
        return set.Subset(chosen) with { Weights = [.. chosen.Select(row => set.Weight(row) * factors[row])] };
    }
}
