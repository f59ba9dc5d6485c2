namespace FastKernelCore;

/// <summary>The scaled rows of a fit without targets, in memory or behind a source.</summary>
internal sealed class UnlabelledData
{
    /// <summary>The first rows, which are kept even from a source.</summary>
    private const int HeadRows = 128;
    private const int BatchRows = 16 * PackedGram.BatchRows;

    private readonly (IRowSource Source, RowSample Sample)? _stream;

    private UnlabelledData(FitRun run, Scaler scaler, Rows rows, Rows head, (IRowSource, RowSample)? stream)
    {
        Run = run;
        Scaler = scaler;
        Rows = scaler.Apply(rows);
        Head = scaler.Apply(head);
        _stream = stream;
    }

    public FitRun Run { get; }

    public Scaler Scaler { get; }

    /// <summary>All rows, or a uniform sample of them if <see cref="IsStreamed"/>.</summary>
    public Rows Rows { get; }

    /// <summary>The first rows of the whole data.</summary>
    public Rows Head { get; }

    public bool IsStreamed => _stream is not null;

    public long Count => _stream?.Sample.Moments.Count ?? Rows.Count;

    /// <param name="rows">Raw rows.</param>
    /// <param name="options">The scaling.</param>
    /// <param name="shift">Whether the mean is subtracted even without scaling.</param>
    /// <param name="run">The fit.</param>
    public static UnlabelledData Of(Rows rows, FitOptions options, bool shift, FitRun run)
    {
        TableGuard.Fittable(rows, columnNames: options.FeatureNames);
        Scaler scaler = shift || options.Scaling is not (null or Scaling.None)
            ? ScalerOf(ColumnMoments.Of(rows), options, shift)
            : Scaler.Identity(rows.Columns);
        return new UnlabelledData(run, scaler, rows, rows.Slice(0, Math.Min(HeadRows, rows.Count)), null);
    }

    /// <summary>Reads the source once. One that fits into the sample is not read again.</summary>
    public static UnlabelledData Of(IRowSource source, FitOptions options, bool shift, FitRun run)
    {
        List<double> head = [];
        void KeepHead(RowBatch batch)
        {
            const string Weighted = "The source gives row weights, which this method does not take.";
            if (!batch.Weights.IsEmpty)
                throw new ArgumentException(Weighted, nameof(source));
            int wanted = Math.Min(batch.Rows.Count, HeadRows - head.Count / batch.Rows.Columns);
            head.AddRange(batch.Rows.Slice(0, wanted).Values.Span);
        }

        RowSample sample = RowSample.Draw(source, options.Centers ?? 0, run, KeepHead);
        Rows rows = sample.Sample.Rows;
        if (rows.Count == sample.Moments.Count)
            return Of(rows, options, shift, run);
        Scaler scaler = ScalerOf(sample.Moments, options, shift);
        return new UnlabelledData(run, scaler, rows, new Rows(head.ToArray(), rows.Columns), (source, sample));
    }

    /// <summary>One pass over all scaled rows.</summary>
    public IEnumerable<Rows> Batches(string stage)
    {
        IEnumerable<Rows> batches = _stream is var (source, _)
            ? RowSample.Checked(source, Run, stage, Count).Select(batch => Scaler.Apply(SameColumns(batch.Rows)))
            : [Rows];
        foreach (Rows batch in batches)
        {
            for (int top = 0; top < batch.Count; top += BatchRows)
            {
                if (!IsStreamed)
                    Run.Report(stage, (double)top / Count);
                yield return batch.Slice(top, Math.Min(BatchRows, batch.Count - top));
            }
        }
    }

    /// <summary>
    /// The kernel of the fit. The default sigma comes from all rows, that of another rule from the sample.
    /// </summary>
    public Kernel KernelFor(FitOptions options, SigmaRule rule)
    {
        Kernel kernel = options.KernelFor(Rows, rule);
        bool fromVariance = options.Kernel is null && kernel.Sigma is not null && rule == SigmaRule.TotalVariance;
        if (!fromVariance || _stream is not var (_, sample))
            return kernel;
        double variance = Scaler.Factors.Select((factor, j) => factor * factor * sample.Moments.Variance(j)).Sum();
        return Kernel.Radial(kernel.Kind, Math.Sqrt(variance));
    }

    /// <summary>Centers picked from <see cref="Rows"/>, with their row numbers in the whole data.</summary>
    public CenterSet InWhole(CenterSet set) =>
        _stream is var (_, sample) ? set with { RowNumbers = sample.InSource(set.RowNumbers) } : set;

    private static Scaler ScalerOf(ColumnMoments moments, FitOptions options, bool shift) => options.Scaling switch
    {
        null or Scaling.None => shift ? Scaler.Shift([.. moments.Means]) : Scaler.Identity(moments.Means.Length),
        Scaling.Standard => Scaler.Fit(Scaling.Standard, moments, options.FeatureNames),
        _ => throw new ArgumentException($"There is no scaling {options.Scaling}.", nameof(options)),
    };

    private Rows SameColumns(Rows batch)
    {
        if (batch.Columns == Rows.Columns)
            return batch;
        throw new ArgumentException(
            $"The source gave {Rows.Columns} columns on one pass and {batch.Columns} on another.");
    }
}
