namespace FastKernelCore;

/// <summary>
/// Ranks pairs of classes by how hard they are to tell apart. Most errors fall in a few, so tuning on those is enough.
/// </summary>
internal static class ConfusablePairs
{
    private const int SampleRows = 4000;

    /// <summary>The pairs of the classes that have rows, the hardest first.</summary>
    public static (int First, int Second)[] Rank(TrainingSet set, FitRun run)
    {
        TrainingSet sample = set.Sample(SampleRows, run.Seed);
        PackedCenters<double> packed = Kernel.Linear.Pack(sample.Rows);
        int[] classes = sample.Classes!;
        var rivals = new Rival[sample.Count];
        run.Workers.ForBlocks(sample.Count, Blocking.RowBlock, (top, height) =>
        {
            double[] distances = new double[sample.Count];
            for (int row = top; row < top + height; row++)
            {
                run.Workers.Cancellation.ThrowIfCancellationRequested();
                packed.SquaredFeatureDistances(sample.Rows[row], distances);
                rivals[row] = RivalOf(row, distances, classes);
            }
        });

        Dictionary<(int, int), double> confusion = [];
        foreach ((int row, Rival rival) in rivals.Index())
        {
            (int, int) pair = (Math.Min(classes[row], rival.Class), Math.Max(classes[row], rival.Class));
            confusion[pair] = confusion.GetValueOrDefault(pair) + sample.Weight(row) * rival.Closeness;
        }
        HashSet<int> present = [.. set.Classes!];
        return [.. set.Code!.Value.Pairs()
            .Where(pair => present.Contains(pair.First) && present.Contains(pair.Second))
            .OrderByDescending(pair => confusion.GetValueOrDefault(pair))];
    }

    private static Rival RivalOf(int row, double[] distances, int[] classes)
    {
        double nearestOwn = double.MaxValue;
        double nearestOther = double.MaxValue;
        int otherClass = 0;
        for (int j = 0; j < distances.Length; j++)
        {
            if (classes[j] == classes[row])
            {
                if (j != row)
                    nearestOwn = Math.Min(nearestOwn, distances[j]);
            }
            else if (distances[j] < nearestOther)
            {
                nearestOther = distances[j];
                otherClass = classes[j];
            }
        }
        double closeness = nearestOwn == nearestOther ? 0.5 : 1 / (1 + Math.Pow(nearestOther / nearestOwn, 2));
        return new Rival(otherClass, closeness);
    }

    /// <summary>The other class that is nearest to a row.</summary>
    /// <param name="Class">That class.</param>
    /// <param name="Closeness">Near 1 where it is nearer than the row's own, and near 0 well inside that.</param>
    private readonly record struct Rival(int Class, double Closeness);
}
