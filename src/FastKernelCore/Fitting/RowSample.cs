namespace FastKernelCore;

/// <summary>One pass over a source: the moments of its columns, and a uniform sample of its rows with their answers.</summary>
internal sealed class RowSample
{
    /// <summary>The doubles that a sample may hold: 32 MB.</summary>
    private const int Budget = 4_000_000;
    private const int MostRows = 50_000;

    private RowSample(ColumnMoments moments, RowBatch sample, long[] rowNumbers) =>
        (Moments, Sample, RowNumbers) = (moments, sample, rowNumbers);

    /// <summary>Over all rows; its count is the source's.</summary>
    public ColumnMoments Moments { get; }

    /// <summary>Raw rows. All of them, in order, if there were no more than the sample holds.</summary>
    public RowBatch Sample { get; }

    public long[] RowNumbers { get; }

    /// <summary>The source's batches that have rows, each checked.</summary>
    public static IEnumerable<RowBatch> Checked(IRowSource source, FitRun run, string stage, long expectedRows = 0)
    {
        ArgumentNullException.ThrowIfNull(source);
        long seen = 0;
        (int, int, int, bool)? shape = null;
        foreach (RowBatch batch in source.ReadBatches())
        {
            int count = batch.Rows.Count;
            if (count == 0)
                continue;
            (int, int Labels, int Targets, bool) own =
                (batch.Rows.Columns, batch.Labels.IsEmpty ? 0 : 1, batch.Targets.Length / count, batch.Groups.IsEmpty);
            if (own != (shape ??= own) || batch.Labels.Length != own.Labels * count || batch.Targets.Length != own.Targets * count
                || (batch.Weights.Length != count && !batch.Weights.IsEmpty) || (batch.Groups.Length != count && !batch.Groups.IsEmpty))
            {
                throw new ArgumentException(
                    $"The batch that starts at row {seen} has other columns, labels, targets, weights or groups than it needs.",
                    nameof(source));
            }
            Guard.Finite(batch.Rows.Values.Span, batch.Rows.Columns, "rows", seen);
            Guard.Finite(batch.Targets.Span, own.Targets, "targets", seen);
            Guard.Weights(batch.Weights.Span, seen);
            run.Report(stage, expectedRows > 0 ? (double)seen / expectedRows : 0);
            seen += count;
            yield return batch;
        }
        if (seen == 0)
            throw new ArgumentException("The source has no row.", nameof(source));
        if (expectedRows > 0 && seen != expectedRows)
        {
            throw new ArgumentException(
                $"The source gave {expectedRows} rows on one pass and {seen} on another.", nameof(source));
        }
    }

    /// <summary>Reads the source once, by reservoir sampling.</summary>
    /// <param name="source">The rows.</param>
    /// <param name="fewest">The sample holds at least this many rows, if the source does.</param>
    /// <param name="run">The fit.</param>
    /// <param name="visit">Sees every batch.</param>
    public static RowSample Draw(IRowSource source, int fewest, FitRun run, Action<RowBatch>? visit = null)
    {
        ColumnMoments? moments = null;
        Matrix rows = new(0, 0), targets = rows;
        int[] labels = [];
        double[] weights = [];
        long[] numbers = [], groups = [];
        bool labelled = false, weighted = false;
        var random = new SeededRandom(run.Seed);
        foreach (RowBatch batch in Checked(source, run, "reading"))
        {
            int columns = batch.Rows.Columns, width = batch.Targets.Length / batch.Rows.Count;
            if (moments is null)
            {
                int size = Math.Max(fewest, Math.Clamp(Budget / (columns + width), 1, MostRows));
                MemoryBudget.Require(
                    (double)size * columns, (double)size * columns, $"A sample of {size} rows", "Ask for fewer centers.");
                moments = new ColumnMoments(columns);
                (rows, targets) = (Matrix.Uninitialized(size, columns), new Matrix(size, width));
                (labels, weights, numbers, labelled) = (new int[size], new double[size], new long[size], !batch.Labels.IsEmpty);
                groups = new long[batch.Groups.IsEmpty ? 0 : size];
            }
            weighted |= !batch.Weights.IsEmpty;
            for (int i = 0; i < batch.Rows.Count; i++)
            {
                long number = moments.Count + i, drawn = number < numbers.Length ? number : random.Next(number + 1);
                if (drawn >= numbers.Length)
                    continue;
                int place = (int)drawn;
                batch.Rows[i].CopyTo(rows.Row(place));
                batch.Targets.Span.Slice(i * width, width).CopyTo(targets.Row(place));
                labels[place] = labelled ? batch.Labels.Span[i] : 0;
                (weights[place], numbers[place]) = (batch.Weights.IsEmpty ? 1 : batch.Weights.Span[i], number);
                if (groups.Length > 0)
                    groups[place] = batch.Groups.Span[i];
            }
            moments.Add(batch.Rows);
            visit?.Invoke(batch);
        }
        int kept = (int)Math.Min(moments!.Count, numbers.Length);
        var sample = new RowBatch(rows.AsRows().Slice(0, kept))
        {
            Labels = labels.AsMemory(0, labelled ? kept : 0),
            Targets = targets.Values.AsMemory(0, kept * targets.Columns),
            Weights = weights.AsMemory(0, weighted ? kept : 0),
            Groups = groups.AsMemory(0, Math.Min(groups.Length, kept)),
        };
        return new RowSample(moments, sample, numbers[..kept]);
    }

    /// <summary>Numbers within the sample as numbers within the source; −1 where there is none, or it passes 2³¹.</summary>
    public int[] InSource(IEnumerable<int> rows) =>
        [.. rows.Select(row => row < 0 || RowNumbers[row] > int.MaxValue ? -1 : (int)RowNumbers[row])];
}
