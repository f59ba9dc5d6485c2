namespace FastKernelCore;

/// <summary>
/// The "prepare" stage: checks the rows, and finds their targets, their first feature map and a sample.
/// </summary>
internal static class Preparation
{
    /// <summary>
    /// The most centers that a streamed fit tries by itself: each adds to the time of the pass over all rows.
    /// </summary>
    public const int MaxStreamedCenters = 1000;

    public static TrainingData Of(RowBatch rows, LsSvmOptions options, FitRun run, bool streamed = false)
    {
        TargetLimits.Require(rows, 0);
        run.Memory.Require(
            rows.Rows.Values.Length + 4.0 * rows.Rows.Count, 0, $"A scaled copy of {rows.Rows.Count} rows",
            streamed ? "Fit on fewer features." : "Stream them (IRowSource).");
        TargetEncoding encoding = EncodingOf(rows, options, run);
        Scaler map = FirstMap(options, ColumnMoments.Of(rows.Rows), rows.Rows);
        TrainingSet set = TargetLimits.Fittable(encoding.Encode(rows, map, run.Workers));
        var data = new TrainingData(encoding, map, InStretches(set, options, row => row), rows.Rows.Count);
        return new DataInspection().Add(rows).Annotate(data, rows, options);
    }

    /// <summary>A source that is no larger than its sample is a table like any other.</summary>
    public static TrainingData Of(
        IRowSource source, RankShare? share, SourceSummary summary, bool classify, LsSvmOptions options, FitRun run)
    {
        RowSample first = summary.Sample;
        long rows = first.Moments.Count;
        options = options with { ClassNames = options.ClassNames ?? (classify ? source.ClassNames : null) };
        if (rows == first.Sample.Rows.Count)
            return Of(classify ? first.Sample : first.Sample with { Labels = default }, options, run, streamed: true);

        var encoding = TargetEncoding.Of(first.Sample, summary.Totals, options);
        Scaler map = FirstMap(options, first.Moments, first.Sample.Rows);
        TrainingSet sample = CheckedSample(encoding.Encode(first.Sample, map, run.Workers), run);
        sample = InStretches(sample, options, row => first.RowNumbers[row]);
        var data = new TrainingData(encoding, map, sample, rows, new RowStream(source, first, share));
        return summary.Inspection.Annotate(data, first.Sample, options);
    }

    /// <summary>The classes or targets alone, of rows that need no scaling.</summary>
    public static (TargetEncoding, TrainingSet) Answers(RowBatch rows, LsSvmOptions options, FitRun run)
    {
        TargetEncoding encoding = EncodingOf(rows, options, run);
        TrainingSet set = TargetLimits.Fittable(encoding.Encode(rows, Scaler.Identity(rows.Rows.Columns), run.Workers));
        return (encoding, InStretches(set, options, row => row));
    }

    /// <summary>The same for the sample of a summary, with the classes of all rows.</summary>
    public static (TargetEncoding, TrainingSet) Answers(
        RowBatch sample, SourceSummary summary, LsSvmOptions options, FitRun run)
    {
        var encoding = TargetEncoding.Of(sample, summary.Totals, options);
        TrainingSet set =
            CheckedSample(encoding.Encode(sample, Scaler.Identity(sample.Rows.Columns), run.Workers), run);
        return (encoding, InStretches(set, options, row => summary.Sample.RowNumbers[row]));
    }

    private static TargetEncoding EncodingOf(RowBatch rows, LsSvmOptions options, FitRun run)
    {
        SortedDictionary<int, double> totals = [];
        TargetEncoding.Tally(rows, totals, run.Workers.Cancellation);
        return TargetEncoding.Of(rows, totals, options);
    }

    private static Scaler FirstMap(LsSvmOptions options, ColumnMoments columns, Rows sample)
    {
        if (options.FeatureNames is { } names)
            Guard.Length(names.Count, sample.Columns, nameof(options.FeatureNames));

        // On its own axes a linear model is the same after any shift, and a shift to the mean keeps its digits.
        if (options.Scaling == Scaling.None && options.UsesAxes(sample.Columns))
            return Scaler.Shift(columns.Means);

        // Fitted even where a learned metric takes its place, since it refuses a column that varies too little.
        var scaler = Scaler.Fit(options.Scaling ?? Scaling.Standard, columns, options.FeatureNames);
        if (options.Learns != Learning.None)
            return Scaler.Identity(sample.Columns);

        // A given sigma refers to plain standardising, and so does a scaling that is asked for.
        if (options.Kernel is not null || options.Scaling is not null)
            return scaler;
        double[] deviations = [.. scaler.Factors.Select(factor => factor > 0 ? 1 / factor : 0)];
        double[] units = CommonUnit.Of(deviations, sample.Count);
        double[] factors = [.. scaler.Factors.Select((factor, j) => units[j] == deviations[j] ? factor : 1 / units[j])];
        return new Scaler(scaler.Means, factors).SparingRareValues(sample);
    }

    /// <summary>Ordered rows as groups of neighbours.</summary>
    private static TrainingSet InStretches(TrainingSet set, LsSvmOptions options, Func<int, long> placeInData)
    {
        const int Stretches = 10;
        if (!options.Ordered)
            return set;
        if (set.Groups.Length > 0)
        {
            throw new ArgumentException(
                "Validation holds out groups or stretches of ordered rows, not both.", nameof(options));
        }
        IEnumerable<int> inOrder = Enumerable.Range(0, set.Count).OrderBy(row => placeInData(set.Numbers[row]));
        long[] stretches = new long[set.Count];
        foreach ((int place, int row) in inOrder.Index())
            stretches[row] = (long)place * Stretches / set.Count;
        return set with { Groups = stretches };
    }

    /// <summary>Refuses a sample without weight, and notes the classes that a sample has missed.</summary>
    private static TrainingSet CheckedSample(TrainingSet sample, FitRun run)
    {
        if (sample.Count == 0)
            throw new ArgumentException("Every sampled row of the source has the weight 0. Leave such rows out of it.");
        int missed = sample.Code is { } code ? code.Classes - sample.Classes!.Distinct().Count() : 0;
        if (missed > 0)
        {
            run.Note($"Centers and tuning come from a sample that lacks {missed} of the classes; "
                + "the fit itself saw every row.");
        }
        return TargetLimits.Fittable(sample);
    }
}
