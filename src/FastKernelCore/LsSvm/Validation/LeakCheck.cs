namespace FastKernelCore;

/// <summary>Finds a column that alone gives the target away, as one that was filled in afterwards does.</summary>
internal static class LeakCheck
{
    private const int MostRows = 2000, FewestRows = 30;

    /// <summary>The error that the column may leave, as a share of a guess's.</summary>
    private const double Leaves = 0.01;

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
        ColumnGrid[][] columns = [.. ColumnGrid.Of(set.Rows, 1, run.Workers)
            .Grids.GroupBy(grid => grid.Group, (_, own) => own.ToArray())];
        double[][] keys = Array.ConvertAll(columns, grids =>
        {
            double[] own = new double[set.Count];
            foreach ((int place, ColumnGrid grid) in grids.Index())
                Vectors.AddScaled<double>(own, place + 1, set.Rows.Column(grid.Column));
            return own;
        });
        if (Find(set, keys, run.Workers) is not int leak)
            return [];
        int feature = columns[leak][0].Column;
        string others = columns[leak].Length > 1 ? " and its other categories" : "";
        return [Warning(ModelWarning.NameOf(feature, names) + others, feature)];
    }

    /// <summary>Some rows in random order; null unless the model is nearly perfect.</summary>
    public static int[]? RowsToCheck(int count, ValidationSummary summary, int seed) =>
        (summary.RSquared > 0.9 || summary.Accuracy > 0.9) && count >= FewestRows
            ? new SeededRandom(seed).Sample(count, MostRows)
            : null;

    /// <summary>The column that leaks, if one does, given each column's value in each row.</summary>
    public static int? Find(TrainingSet set, double[][] columns, Workers workers)
    {
        if (columns.Length < 2)
            return null;

        // The rows are in random order, so their neighbours are guesses; sorted by a leak, each row has its like beside it.
        int[] rows = [.. Enumerable.Range(0, set.Count)];
        double guess = Differences(set, rows);
        double[] left = new double[columns.Length];
        workers.For(columns.Length, j => left[j] = Differences(set, [.. rows.OrderBy(row => columns[j][row])]));
        int best = Array.IndexOf(left, left.Min());
        int changes = set.Classes is null ? 0 : set.Classes.Distinct().Count() - 1;
        return guess > 4 * changes && left[best] - changes <= Leaves * guess ? best : null;
    }

    public static ModelWarning Warning(string column, int feature) => new(
        WarningKind.TargetLeak,
        $"The target follows from {column} alone. "
        + "If that is not known when a prediction is needed, leave it out (DataOptions.Ignore).",
        feature: feature);

    /// <summary>Between neighbours in an order: the changes of class, or the squared steps of the first target.</summary>
    private static double Differences(TrainingSet set, int[] order) =>
        order.Zip(order.Skip(1)).Sum(pair => set.Classes is { } classes
        ? (classes[pair.First] == classes[pair.Second] ? 0 : 1)
        : Math.Pow(set.Targets[pair.First, 0] - set.Targets[pair.Second, 0], 2));
}
