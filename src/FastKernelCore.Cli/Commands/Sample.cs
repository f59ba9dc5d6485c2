namespace FastKernelCore.Cli;

/// <summary>Draws rows from a file of any size.</summary>
internal static class Sample
{
    private const int MaxValues = 1 << 26;

    /// <summary>
    /// Up to <paramref name="maxRows"/> rows with their labels or targets, uniformly and in random order.
    /// </summary>
    public static RowBatch Of(TrainingFile file, int maxRows, int seed) =>
        Of(file, file.Schema.Features, file.ReadBatches(), file.RowCount, maxRows, seed);

    /// <summary>
    /// The same from rows that were <paramref name="drawn"/> from the file before, if they are given.
    /// </summary>
    public static RowBatch Of(TrainingFile file, RowBatch? drawn, int maxRows) =>
        drawn is RowBatch rows
            ? Of(file, file.Schema.Features, [rows], rows.Rows.Count, maxRows, seed: 0)
            : Of(file, maxRows, seed: 0);

    /// <summary>
    /// The same from the typed columns, as wide rows of a model's schema. Any drawn rows are compact.
    /// </summary>
    public static RowBatch OfTyped(TrainingFile file, Schema schema, RowBatch? drawn, int maxRows)
    {
        IEnumerable<RowBatch> batches = drawn is RowBatch rows ? [rows] : new CompactSource(file).ReadBatches();
        maxRows = Math.Min(maxRows, MaxValues / schema.Features);
        RowBatch compact = Of(file, schema.Inputs.Count, batches, drawn?.Rows.Count ?? file.RowCount, maxRows, seed: 0);
        return compact.WithRows(Dataset.FromCompactRows(schema, compact.Rows).ToRows());
    }

    private static RowBatch Of(
        TrainingFile file, int width, IEnumerable<RowBatch> batches, long left, int maxRows, int seed)
    {
        int count = (int)Math.Min(left, Math.Min(maxRows, MaxValues / width));
        int targetWidth = file.Task == DataTask.Regress ? file.TypedSchema.Targets.Count : 0;
        var random = new Random(seed);
        int[] places = [.. Enumerable.Range(0, count)];
        random.Shuffle(places);
        double[] values = new double[count * width];
        double[] targets = new double[count * targetWidth];
        int[] labels = new int[file.Task == DataTask.Classify ? count : 0];

        // Knuth's selection sampling: a row is taken with the probability (rows still wanted) / (rows left).
        int wanted = count;
        foreach (RowBatch batch in batches)
        {
            for (int i = 0; i < batch.Rows.Count && wanted > 0; i++, left--)
            {
                if (random.NextInt64(left) >= wanted)
                    continue;
                wanted--;
                int place = places[wanted];
                batch.Rows[i].CopyTo(values.AsSpan(place * width));
                batch.Targets.Span.Slice(i * targetWidth, targetWidth).CopyTo(targets.AsSpan(place * targetWidth));
                if (labels.Length > 0)
                    labels[place] = batch.Labels.Span[i];
            }
        }
        return new RowBatch(new Rows(values, width)) { Labels = labels, Targets = targets };
    }
}
