namespace FastKernelCore;

/// <summary>
/// One pass over a source: the moments of its columns, and a uniform sample of its rows with their answers.
/// </summary>
internal sealed class RowSample
{
    private readonly Matrix _rows, _targets;
    private readonly int[] _labels;
    private readonly double[] _weights;
    private readonly long[] _groups;
    private bool _weighted;

    private RowSample(int size, int columns, int targets, bool labelled, bool grouped, MemoryBudget memory)
    {
        memory.Require(
            (double)size * columns, (double)size * columns, $"A sample of {size} rows", "Ask for fewer centers.");
        Moments = new ColumnMoments(columns);
        _rows = Matrix.Uninitialized(size, columns);
        _targets = new Matrix(size, targets);
        _weights = new double[size];
        _labels = new int[labelled ? size : 0];
        _groups = new long[grouped ? size : 0];
        RowNumbers = new long[size];
        Array.Fill(RowNumbers, -1);
    }

    /// <summary>Over all rows; its count is the source's.</summary>
    public ColumnMoments Moments { get; }

    /// <summary>Raw rows. All of them, in order, if there were no more than the sample holds.</summary>
    public RowBatch Sample => new(_rows.AsRows().Slice(0, Kept))
    {
        Labels = _labels.AsMemory(0, Math.Min(_labels.Length, Kept)),
        Targets = _targets.Values.AsMemory(0, Kept * _targets.Columns),
        Weights = _weights.AsMemory(0, _weighted ? Kept : 0),
        Groups = _groups.AsMemory(0, Math.Min(_groups.Length, Kept)),
    };

    /// <summary>The number in the source of the row at each place of the sample; −1 for an empty place.</summary>
    public long[] RowNumbers { get; }

    private int Kept => (int)Math.Min(Moments.Count, RowNumbers.Length);

    /// <summary>The source's batches that have rows, each checked.</summary>
    public static IEnumerable<RowBatch> Checked(IRowSource source, FitRun run, string stage, long expectedRows = 0)
    {
        ArgumentNullException.ThrowIfNull(source);
        long seen = 0;
        BatchShape? firstShape = null;
        foreach (RowBatch batch in source.ReadBatches())
        {
            int count = batch.Rows.Count;
            if (count == 0)
                continue;
            var shape = BatchShape.Of(batch);
            firstShape ??= shape;
            if (shape != firstShape || !shape.CoversEveryRowOf(batch))
            {
                const string Fault = "has other columns, labels, targets, weights or groups than it needs";
                throw new ArgumentException($"The batch that starts at row {seen} {Fault}.", nameof(source));
            }
            Guard.Finite(batch.Rows.Values.Span, batch.Rows.Columns, "rows", seen, run.FeatureNames, run.AllowsGaps);
            Guard.Finite(batch.Targets.Span, shape.Targets, "targets", seen);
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
    /// <param name="minRows">The sample holds at least this many rows, if the source does.</param>
    /// <param name="run">The fit.</param>
    /// <param name="visit">Sees every batch.</param>
    public static RowSample Draw(IRowSource source, int minRows, FitRun run, Action<RowBatch>? visit = null) =>
        Draw(Checked(source, run, "reading"), new SampleSize(minRows), run.Seed, firstRow: 0, run.Memory, visit);

    /// <summary>
    /// The same for the part of a source that starts at <paramref name="firstRow"/>. A row's place in the sample
    /// depends on its number alone, so parts that are joined by <see cref="Absorb"/> give exactly the sample of the
    /// whole.
    /// </summary>
    public static RowSample Draw(
        IEnumerable<RowBatch> batches, SampleSize wanted, int seed, long firstRow, MemoryBudget memory,
        Action<RowBatch>? visit)
    {
        RowSample? sample = null;
        var random = new SeededRandom(seed);
        long number = firstRow;
        foreach (RowBatch batch in batches)
        {
            if (sample is null)
            {
                int columns = batch.Rows.Columns, targets = batch.Targets.Length / batch.Rows.Count;
                int size = wanted.RowsOf(columns + targets);
                sample = new RowSample(size, columns, targets, !batch.Labels.IsEmpty, !batch.Groups.IsEmpty, memory);

                // Skips the draws of the rows before this part.
                for (long earlier = size; earlier < firstRow; earlier++)
                    random.NextBits();
            }
            int places = sample.RowNumbers.Length;
            for (int i = 0; i < batch.Rows.Count; i++, number++)
            {
                long drawn = number < places ? number : random.Next(number + 1);
                if (drawn < places)
                    sample.Put((int)drawn, batch, i, number);
            }
            sample._weighted |= !batch.Weights.IsEmpty;
            sample.Moments.Add(batch.Rows);
            visit?.Invoke(batch);
        }
        return sample!;
    }

    /// <summary>
    /// Joins what another rank has written of later rows to <paramref name="earlier"/>, if there is any.
    /// </summary>
    public static RowSample Absorb(RowSample? earlier, BinaryReader reader, MemoryBudget memory)
    {
        int size = reader.ReadInt32();
        int columns = reader.ReadInt32();
        int targets = reader.ReadInt32();
        bool labelled = reader.ReadBoolean();
        bool grouped = reader.ReadBoolean();
        RowSample sample = earlier ?? new RowSample(size, columns, targets, labelled, grouped, memory);
        sample._weighted |= reader.ReadBoolean();
        sample.Moments.Absorb(reader);
        foreach (int place in reader.ReadArray<int>())
        {
            sample.RowNumbers[place] = reader.ReadInt64();
            sample._weights[place] = reader.ReadDouble();
            reader.ReadArray<double>().CopyTo(sample._rows.Row(place));
            reader.ReadArray<double>().CopyTo(sample._targets.Row(place));
            if (labelled)
                sample._labels[place] = reader.ReadInt32();
            if (grouped)
                sample._groups[place] = reader.ReadInt64();
        }
        return sample;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(RowNumbers.Length);
        writer.Write(_rows.Columns);
        writer.Write(_targets.Columns);
        writer.Write(_labels.Length > 0);
        writer.Write(_groups.Length > 0);
        writer.Write(_weighted);
        Moments.Write(writer);
        int[] filled = [.. Enumerable.Range(0, RowNumbers.Length).Where(place => RowNumbers[place] >= 0)];
        writer.WriteArray<int>(filled);
        foreach (int place in filled)
        {
            writer.Write(RowNumbers[place]);
            writer.Write(_weights[place]);
            writer.WriteArray<double>(_rows.Row(place));
            writer.WriteArray<double>(_targets.Row(place));
            if (_labels.Length > 0)
                writer.Write(_labels[place]);
            if (_groups.Length > 0)
                writer.Write(_groups[place]);
        }
    }

    /// <summary>
    /// Numbers within the sample as numbers within the source; −1 where there is none, or it passes 2³¹.
    /// </summary>
    public int[] InSource(IEnumerable<int> rows) =>
        [.. rows.Select(row => row < 0 || RowNumbers[row] > int.MaxValue ? -1 : (int)RowNumbers[row])];

    private void Put(int place, RowBatch batch, int row, long number)
    {
        batch.Rows[row].CopyTo(_rows.Row(place));
        batch.Targets.Span.Slice(row * _targets.Columns, _targets.Columns).CopyTo(_targets.Row(place));
        _weights[place] = batch.Weights.IsEmpty ? 1 : batch.Weights.Span[row];
        RowNumbers[place] = number;
        if (_labels.Length > 0)
            _labels[place] = batch.Labels.Span[row];
        if (_groups.Length > 0)
            _groups[place] = batch.Groups.Span[row];
    }

    /// <summary>What all batches of a source must have in common. Weights may come and go.</summary>
    private readonly record struct BatchShape(int Columns, int Targets, bool Labelled, bool Grouped)
    {
        public static BatchShape Of(RowBatch batch) => new(
            batch.Rows.Columns, batch.Targets.Length / batch.Rows.Count, !batch.Labels.IsEmpty, !batch.Groups.IsEmpty);

        public bool CoversEveryRowOf(RowBatch batch)
        {
            int count = batch.Rows.Count;
            return batch.Targets.Length == Targets * count
                && (batch.Labels.IsEmpty || batch.Labels.Length == count)
                && (batch.Weights.IsEmpty || batch.Weights.Length == count)
                && (batch.Groups.IsEmpty || batch.Groups.Length == count);
        }
    }
}
