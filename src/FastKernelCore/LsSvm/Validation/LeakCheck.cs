namespace FastKernelCore;

/// <summary>Finds a column that alone gives the target away, as one that was filled in afterwards does.</summary>
internal static class LeakCheck
{
    private const int MaxRows = 2000, MinRows = 30;

    /// <summary>The error that the column may leave, as a share of a guess's.</summary>
    private const double MaxErrorShare = 0.01;

    /// <param name="data">Under its first map, which keeps every column and its order of rows.</param>
    /// <param name="summary">Only a model that is nearly perfect is looked into.</param>
    /// <param name="names">The features'.</param>
    /// <param name="run">The fit.</param>
    public static IEnumerable<ModelWarning> Warnings(
        TrainingData data, ValidationSummary summary, IReadOnlyList<string>? names, FitRun run)
    {
        if (RowsToCheck(data.Set.Count, summary, run.Seed) is not { } rows)
            return [];
        TrainingSet set = data.Set.Subset(rows);
        int[][] columns = Indicators.Group(set.Rows);
        double[][] keys = Array.ConvertAll(columns, features =>
        {
            // The 0/1 features of a category become one number, which differs from level to level.
            double[] key = new double[set.Count];
            foreach ((int place, int feature) in features.Index())
                Vectors.AddScaled<double>(key, place + 1, set.Rows.Column(feature));
            return key;
        });
        if (Find(set, keys, run.Workers) is not int leak)
            return [];
        int first = columns[leak][0];
        string others = columns[leak].Length > 1 ? " and its other categories" : "";
        return [Warning(ModelWarning.NameOf(first, names) + others, first)];
    }

    /// <summary>Some rows in random order; null unless the model is nearly perfect.</summary>
    public static int[]? RowsToCheck(int count, ValidationSummary summary, int seed) =>
        (summary.RSquared > 0.9 || summary.Accuracy > 0.9) && count >= MinRows
            ? new SeededRandom(seed).Sample(count, MaxRows)
            : null;

    /// <summary>The column that leaks, if one does, given each column's value in each row.</summary>
    public static int? Find(TrainingSet set, double[][] columns, Workers workers)
    {
        if (columns.Length < 2)
            return null;

        // In random order a row's neighbour is a guess at its target. Sorted by a leak, it has almost the same one.
        int[] rows = [.. Enumerable.Range(0, set.Count)];
        double guess = Differences(set, rows);
        double[] errors = new double[columns.Length];
        workers.For(columns.Length, j => errors[j] = Differences(set, [.. rows.OrderBy(row => columns[j][row])]));
        int best = Array.IndexOf(errors, errors.Min());

        // Even a perfect order changes class once between each two.
        int changes = set.Classes is null ? 0 : set.Classes.Distinct().Count() - 1;
        return guess > 4 * changes && errors[best] - changes <= MaxErrorShare * guess ? best : null;
    }

    public static ModelWarning Warning(string column, int feature) => new(
        WarningKind.TargetLeak,
        $"The target follows from {column} alone. "
        + "If that is not known when a prediction is needed, leave it out (DataOptions.Ignore).",
        feature: feature);

    /// <summary>Between neighbours in an order: the changes of class, or the first target's squared steps.</summary>
    private static double Differences(TrainingSet set, int[] order)
    {
        IEnumerable<(int First, int Second)> neighbours = order.Zip(order.Skip(1));
        if (set.Classes is { } classes)
            return neighbours.Count(pair => classes[pair.First] != classes[pair.Second]);
        return neighbours.Sum(pair => Math.Pow(set.Targets[pair.First, 0] - set.Targets[pair.Second, 0], 2));
    }
}
