namespace FastKernelCore;

/// <summary>A streamed fit's first pass: a sample, the classes' weights, the columns' moments and extremes.</summary>
internal sealed class SourceSummary(MemoryBudget memory) : IMergeable
{
    private RowSample? _sample;

    /// <summary>Of a shared table, it is whole on rank 0 alone.</summary>
    public RowSample Sample => _sample ?? throw new ArgumentException("The source has no row.");

    /// <summary>The total weight of each label.</summary>
    public SortedDictionary<int, double> Totals { get; } = [];

    public DataInspection Inspection { get; } = new();

    /// <summary>With a <paramref name="share"/>, rank 0 gets what one pass over all ranks' rows would give.</summary>
    public static SourceSummary Of(
        IRowSource source, RankShare? share, bool classify, LsSvmOptions options, FitRun run, SampleSize size)
    {
        CancellationToken cancellation = run.Workers.Cancellation;
        int seed = run.Seed;
        if (share is not null)
        {
            // Every rank samples as rank 0 does.
            int[] own = [size.MinRows, size.Values, size.MaxRows, seed];
            using BinaryReader reader = share.Ranks.Announce(writer => writer.WriteArray<int>(own), cancellation);
            int[] leaders = reader.ReadArray<int>();
            size = new SampleSize(leaders[0], leaders[1], leaders[2]);
            seed = leaders[3];
        }

        var summary = new SourceSummary(run.Memory);
        long rows = share?.FirstRow ?? 0;
        string answers = classify ? "labels" : "targets";
        void Visit(RowBatch batch)
        {
            if (classify ? batch.Labels.IsEmpty : batch.Targets.IsEmpty)
                throw new ArgumentException($"The source gives no {answers}.", nameof(source));
            TargetLimits.Require(batch, rows, options.Loss);
            summary.Inspection.Add(batch);
            rows += batch.Rows.Count;
            if (classify)
                TargetEncoding.Tally(batch, summary.Totals, cancellation);
        }

        if (share is not { Rows: 0 })
        {
            IEnumerable<RowBatch> batches = RowSample.Checked(source, run, "reading", share?.Rows ?? 0);
            summary._sample = RowSample.Draw(batches, size, seed, firstRow: rows, run.Memory, Visit);
        }
        share?.Ranks.Collect(summary, cancellation);
        return summary;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_sample is not null);
        if (_sample is null)
            return;
        _sample.Write(writer);
        writer.WriteArray<int>([.. Totals.Keys]);
        writer.WriteArray<double>([.. Totals.Values]);
        Inspection.Write(writer);
    }

    public void Absorb(BinaryReader reader)
    {
        if (!reader.ReadBoolean())
            return;
        _sample = RowSample.Absorb(_sample, reader, memory);
        foreach ((int label, double weight) in reader.ReadArray<int>().Zip(reader.ReadArray<double>()))
            Totals[label] = Totals.GetValueOrDefault(label) + weight;
        Inspection.Absorb(reader);
    }
}
