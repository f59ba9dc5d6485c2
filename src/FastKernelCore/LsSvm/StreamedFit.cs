namespace FastKernelCore;

/// <summary>A fixed-size LS-SVM fit in two passes over a source.</summary>
internal static class StreamedFit
{
    /// <summary>The most centers that are tried unasked: every one costs a pass over all rows dearly.</summary>
    private const int MostAutomaticCenters = 1000;

    /// <summary>At most this share of the rows is held out, so that the cost suits the whole.</summary>
    private const int RowsPerHeldOut = 5;

    public static Model Run(IRowSource source, bool classify, LsSvmOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (options.Method == LsSvmMethod.Exact || options.Loss != Loss.Squared || options.Solver == Solver.ConjugateGradients)
        {
            throw new NotSupportedException(
                "A streamed fit is fixed-size, with the squared loss and the direct solver; the others need all rows in memory.");
        }
        if (!options.Weights.IsEmpty)
            throw new ArgumentException("A source gives its row weights in its batches.", nameof(options));

        var run = new FitRun(options, cancellation);
        SortedDictionary<int, double> totals = [];
        int fewestRows = (int)Math.Min(2L * (options.Centers ?? MostAutomaticCenters), 100_000);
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
        IReadOnlyList<string>? names = options.ClassNames ?? (classify ? source.ClassNames : null);
        options = options with { ClassNames = names, Solver = Solver.Direct };
        if (rows == first.Sample.Rows.Count)
            return InMemoryFit.Run(classify ? first.Sample : first.Sample with { Labels = default }, options, run);

        TargetEncoding encoding = TargetEncoding.Of(first.Sample, totals, options);
        Scaler scaler = InMemoryFit.ScalerFor(options, first.Moments);
        TrainingSet sample = Representative(encoding.Encode(first.Sample, scaler, cancellation), run);
        RequireMemory(options.Centers ?? 1, encoding, options);
        var tuner = new Tuner(sample, scaler, options, run) { MostCenters = MostAutomaticCenters };
        Setting setting = tuner.Tune();

        RequireMemory(setting.Centers.Centers.Count, encoding, options);
        NystromMap map = setting.Map(run.Workers);
        var equations = new NormalEquations(map, encoding.Code, encoding.Targets);
        foreach (RowBatch batch in RowSample.Checked(source, run, "fitting", rows))
            encoding.AddTo(equations, batch, scaler, run.Workers);

        // A share of the rows that have weight: were all of those held out, nothing would be left to learn from.
        double weighted = (double)rows * sample.Count / first.Sample.Rows.Count;
        TrainingSet heldOut = sample.Sample((int)Math.Clamp(weighted / RowsPerHeldOut, 1, sample.Count), run.Seed);
        if (options.Cost is null && !heldOut.HasOneClass)
        {
            setting = setting with { Cost = tuner.CostFromHoldout(equations, heldOut) };
            run.Note("The tuning trace is that of a sample; the cost was then chosen on rows held out of the whole.");
        }

        Solution solution = equations.Solve(setting.Cost, run.Workers, share => run.Report("solving", share));
        FitReport report = InMemoryFit.Report(tuner, setting, map.Kept, row => first.InSource([sample.Numbers[row]])[0], run);
        run.Report("solving", 1);
        return encoding.Build(setting.Kernel, scaler, map.Centers, solution, report with { Rows = rows });
    }

    /// <summary>Refuses a sample without weight, and notes the classes that a sample has missed.</summary>
    private static TrainingSet Representative(TrainingSet sample, FitRun run)
    {
        if (sample.Count == 0)
            throw new ArgumentException("Every sampled row of the source has the weight 0. Leave such rows out of it.");
        if (sample.Code?.Classes - sample.Classes?.Distinct().Count() is > 0 and int missed)
            run.Note($"Centers and tuning come from a sample that lacks {missed} of the classes; the fit itself saw every row.");
        return TargetLimits.Fittable(sample);
    }

    // Choosing the cost at the end decomposes a matrix of all centers, and must not be what fails after the long pass.
    private static void RequireMemory(int centers, TargetEncoding encoding, LsSvmOptions options)
    {
        double holdout = options.Cost is null
            ? CrossValidation.PeakValues(centers, centers, Math.Max(encoding.Targets, 1), CostGrid.Count, folds: 0)
            : 0;
        NormalEquations.RequireMemory(centers, encoding.Code, encoding.Targets, holdout);
    }
}
