namespace FastKernelCore;

/// <summary>The "prepare" stage: checks the rows, and finds their targets, their first feature map and a sample.</summary>
internal static class Preparation
{
    /// <summary>The most centers that a streamed fit tries by itself: each adds to the time of the pass over all rows.</summary>
    public const int MostStreamedCenters = 1000;

    public static TrainingData Of(RowBatch rows, LsSvmOptions options, FitRun run)
    {
        TargetLimits.Require(rows, 0);
        SortedDictionary<int, double> totals = [];
        TargetEncoding.Tally(rows, totals, run.Workers.Cancellation);
        var encoding = TargetEncoding.Of(rows, totals, options);
        Scaler map = FirstMap(options, ColumnMoments.Of(rows.Rows));
        TrainingSet set = TargetLimits.Fittable(encoding.Encode(rows, map, run.Workers.Cancellation));
        return new TrainingData(encoding, map, set, rows.Rows.Count);
    }

    /// <summary>Reads a source once. One that is no larger than its sample is then a table like any other.</summary>
    public static TrainingData Of(IRowSource source, bool classify, LsSvmOptions options, FitRun run)
    {
        CancellationToken cancellation = run.Workers.Cancellation;
        SortedDictionary<int, double> totals = [];
        int fewestRows = (int)Math.Min(2L * (options.Centers ?? MostStreamedCenters), 100_000);
        long rows = 0;
        RowSample first = RowSample.Draw(source, fewestRows, run, batch =>
        {
            if (classify ? batch.Labels.IsEmpty : batch.Targets.IsEmpty)
                throw new ArgumentException($"The source gives no {(classify ? "labels" : "targets")}.", nameof(source));
            TargetLimits.Require(batch, rows);
            rows += batch.Rows.Count;
            if (classify)
                TargetEncoding.Tally(batch, totals, cancellation);
        });
        options = options with { ClassNames = options.ClassNames ?? (classify ? source.ClassNames : null) };
        if (rows == first.Sample.Rows.Count)
            return Of(classify ? first.Sample : first.Sample with { Labels = default }, options, run);

        var encoding = TargetEncoding.Of(first.Sample, totals, options);
        Scaler map = FirstMap(options, first.Moments);
        TrainingSet sample = Representative(encoding.Encode(first.Sample, map, cancellation), run);
        return new TrainingData(encoding, map, sample, rows, new RowStream(source, first));
    }

    /// <summary>On its own axes a linear model is the same after any shift, and a shift to the mean keeps its digits.</summary>
    private static Scaler FirstMap(LsSvmOptions options, ColumnMoments columns) =>
        options.Scaling == Scaling.None && options.UsesAxes(columns.Means.Length)
            ? Scaler.Shift(columns.Means)
            : Scaler.Fit(options.Scaling ?? Scaling.Standard, columns);

    /// <summary>Refuses a sample without weight, and notes the classes that a sample has missed.</summary>
    private static TrainingSet Representative(TrainingSet sample, FitRun run)
    {
        if (sample.Count == 0)
            throw new ArgumentException("Every sampled row of the source has the weight 0. Leave such rows out of it.");
        if (sample.Code?.Classes - sample.Classes?.Distinct().Count() is > 0 and int missed)
            run.Note($"Centers and tuning come from a sample that lacks {missed} of the classes; the fit itself saw every row.");
        return TargetLimits.Fittable(sample);
    }
}
