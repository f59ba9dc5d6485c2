namespace FastKernelCore.Cli;

/// <summary>Draws rows from a file of any size.</summary>
internal static class Sample
{
    private const int MostValues = 1 << 26;

    /// <summary>
    /// Up to <paramref name="most"/> rows with their labels or targets, uniformly and in random order.
    /// </summary>
    public static RowBatch Of(TrainingFile file, int most, int seed) =>
        Of(file, file.Schema.Features, file.ReadBatches(), file.RowCount, most, seed);

    /// <summary>
    /// The same from rows that were <paramref name="drawn"/> from the file before, if they are given.
    /// </summary>
    public static RowBatch Of(TrainingFile file, RowBatch? drawn, int most) =>
        drawn is RowBatch rows
            ? Of(file, file.Schema.Features, [rows], rows.Rows.Count, most, seed: 0)
            : Of(file, most, seed: 0);

    /// <summary>
    /// The same from the typed columns, as wide rows of a model's schema. Any drawn rows are compact.
    /// </summary>
    public static RowBatch OfTyped(TrainingFile file, Schema schema, RowBatch? drawn, int most)
    {
        IEnumerable<RowBatch> batches = drawn is RowBatch rows ? [rows] : new CompactSource(file).ReadBatches();
        most = Math.Min(most, MostValues / schema.Features);
        RowBatch compact = Of(file, schema.Inputs.Count, batches, drawn?.Rows.Count ?? file.RowCount, most, seed: 0);
        return compact.WithRows(Dataset.FromCompactRows(schema, compact.Rows).ToRows());
    }

    private static RowBatch Of(
        TrainingFile file, int width, IEnumerable<RowBatch> batches, long left, int most, int seed)
    {
        int count = (int)Math.Min(left, Math.Min(most, MostValues / width));
        int targetWidth = file.Task == DataTask.Regress ? file.TypedSchema.Targets.Count : 0;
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
