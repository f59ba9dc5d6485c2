namespace FastKernelCore;

/// <summary>A stratified sample to validate on. A row that is left out can only be recognised by others of its class.</summary>
internal static class TuningSample
{
    private const int FewestPerClass = 4;
    private const int RareClassRows = 20;

    /// <summary>About <paramref name="count"/> rows, and at most twice as many.</summary>
    public static TrainingSet Of(TrainingSet set, int count, int seed)
    {
        if (count >= set.Count || set.Classes is not { } classes)
            return set.Sample(count, seed);
        int[][] members = Folds.ByClass([.. Enumerable.Range(0, set.Count)], classes);
        if (members.Length > count / FewestPerClass)
        {
            // Too many classes for so few rows: some of them stand for all.
            int[] some = Folds.Sample(members.Length, null, Math.Max(count / (2 * FewestPerClass), 2), seed);
            return set.Subset([.. some.SelectMany(c => members[c]).Order()]).Sample(count, seed);
        }

        // A class whose share is under two rows gets more, which together weigh what that share would.
        double share = (double)count / set.Count;
        int[][] rare = [.. members.Where(rows => share * rows.Length < 2)];
        if (rare.Length == 0)
            return set.Sample(count, seed);
        Dictionary<int, double> factors = Folds.Sample(set.Count, classes, count, seed).ToDictionary(row => row, _ => 1.0);
        foreach (int[] rows in rare)
        {
            Array.ForEach(rows, row => factors.Remove(row));
            int[] taken = Folds.Sample(rows.Length, null, Math.Min(RareClassRows, count / rare.Length), seed);
            Array.ForEach(taken, i => factors[rows[i]] = share * rows.Length / taken.Length);
        }
        int[] chosen = [.. factors.Keys.Order()];
        return set.Subset(chosen) with { Weights = [.. chosen.Select(row => set.Weight(row) * factors[row])] };
    }
}
