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
        var rivals = new (int Class, double Closeness)[sample.Count];
        run.Workers.ForBlocks(sample.Count, Blocking.RowBlock, (top, height) =>
        {
            double[] distances = new double[sample.Count];
            for (int row = top; row < top + height; row++)
            {
                run.Workers.Cancellation.ThrowIfCancellationRequested();
                packed.SquaredFeatureDistances(sample.Rows[row], distances);
                double own = double.MaxValue, other = double.MaxValue;
                for (int j = 0; j < distances.Length; j++)
                {
                    if (classes[j] == classes[row])
                        own = j == row ? own : Math.Min(own, distances[j]);
                    else if (distances[j] < other)
                        (other, rivals[row].Class) = (distances[j], classes[j]);
                }

                // Near 1 where the nearest row is of another class, and near 0 well inside the row's own.
                rivals[row].Closeness = own == other ? 0.5 : 1 / (1 + Math.Pow(other / own, 2));
            }
        });

        Dictionary<(int, int), double> confusion = [];
        for (int row = 0; row < sample.Count; row++)
        {
            (int, int) pair = (Math.Min(classes[row], rivals[row].Class), Math.Max(classes[row], rivals[row].Class));
            confusion[pair] = confusion.GetValueOrDefault(pair) + sample.Weight(row) * rivals[row].Closeness;
        }
        HashSet<int> present = [.. set.Classes!];
        return [.. set.Code!.Value.Pairs()
            .Where(pair => present.Contains(pair.First) && present.Contains(pair.Second))
            .OrderByDescending(pair => confusion.GetValueOrDefault(pair))];
    }
}
