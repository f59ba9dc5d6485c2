namespace FastKernelCore;

/// <summary>The first pass of a streamed fit: a sample, the classes' weights, and the columns' moments and extremes.</summary>
internal sealed class Survey(MemoryBudget memory) : IMergeable
{
    private RowSample? _sample;

    /// <summary>Of a shared table, it is whole on rank 0 alone.</summary>
    public RowSample Sample => _sample ?? throw new ArgumentException("The source has no row.");

    public SortedDictionary<int, double> Totals { get; } = [];

    public DataInspection Inspection { get; } = new();

    /// <summary>With a <paramref name="share"/>, rank 0 gets what one pass over the rows of all ranks would give.</summary>
    public static Survey Of(IRowSource source, RankShare? share, bool classify, LsSvmOptions options, FitRun run)
    {
        CancellationToken cancellation = run.Workers.Cancellation;
        (int fewest, int seed) = ((int)Math.Min(2L * (options.Centers ?? Preparation.MostStreamedCenters), 100_000), run.Seed);
        if (share is not null)
        {
            using BinaryReader leaders = share.Ranks.Announce(writer => writer.WriteArray([fewest, seed]), cancellation);
            int[] both = leaders.ReadArray<int>();
            (fewest, seed) = (both[0], both[1]);
        }
        var survey = new Survey(run.Memory);
        long rows = share?.FirstRow ?? 0;
        void Visit(RowBatch batch)
        {
            if (classify ? batch.Labels.IsEmpty : batch.Targets.IsEmpty)
                throw new ArgumentException($"The source gives no {(classify ? "labels" : "targets")}.", nameof(source));
            TargetLimits.Require(batch, rows);
            survey.Inspection.Add(batch);
            rows += batch.Rows.Count;
            if (classify)
                TargetEncoding.Tally(batch, survey.Totals, cancellation);
        }

        if (share is not { Rows: 0 })
        {
            IEnumerable<RowBatch> batches = RowSample.Checked(source, run, "reading", share?.Rows ?? 0);
            survey._sample = RowSample.Draw(batches, fewest, seed, firstRow: rows, run.Memory, Visit);
        }
        share?.Ranks.Collect(survey, cancellation);
        return survey;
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
