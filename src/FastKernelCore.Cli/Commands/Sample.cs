namespace FastKernelCore.Cli;

/// <summary>Draws rows from a file of any size.</summary>
internal static class Sample
{
    /// <summary>Up to <paramref name="most"/> rows with their labels or targets, uniformly and in random order.</summary>
    public static RowBatch Of(TrainingFile file, int most, int seed) => Of(file, file.ReadBatches(), file.RowCount, most, seed);

    /// <summary>The same from rows that were <paramref name="drawn"/> from the file before, if they are given.</summary>
    public static RowBatch Of(TrainingFile file, RowBatch? drawn, int most) =>
        drawn is RowBatch rows ? Of(file, [rows], rows.Rows.Count, most, seed: 0) : Of(file, most, seed: 0);

    private static RowBatch Of(TrainingFile file, IEnumerable<RowBatch> batches, long left, int most, int seed)
    {
        const int MostValues = 1 << 26;
        int width = file.Schema.Features, count = (int)Math.Min(left, Math.Min(most, MostValues / width));
        int targetWidth = file.Task == DataTask.Regress ? file.Schema.Targets.Count : 0;
        var random = new Random(seed);
        int[] places = [.. Enumerable.Range(0, count)], labels = new int[file.Task == DataTask.Classify ? count : 0];
        random.Shuffle(places);
        double[] values = new double[count * width], targets = new double[count * targetWidth];
        foreach (RowBatch batch in batches)
        {
            for (int i = 0; i < batch.Rows.Count && count > 0; i++)
            {
                if (random.NextInt64(left--) >= count)
                    continue;
                int place = places[--count];
                batch.Rows[i].CopyTo(values.AsSpan(place * width));
                batch.Targets.Span.Slice(i * targetWidth, targetWidth).CopyTo(targets.AsSpan(place * targetWidth));
                if (labels.Length > 0)
                    labels[place] = batch.Labels.Span[i];
            }
        }
        return new RowBatch(new Rows(values, width)) { Labels = labels, Targets = targets };
    }
}
