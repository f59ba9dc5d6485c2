namespace FastKernelCore;

/// <summary>Every LS-SVM fit: rows → prepare → choose → plan → solve → model.</summary>
/// <remarks>
/// Each stage hands the next a plain value. A choice that was searched for is also assessed, on held-out rows.
/// </remarks>
internal static class LsSvmPipeline
{
    public static Model Fit(RowBatch rows, LsSvmOptions options, CancellationToken cancellation)
    {
        using var run = new FitRun(options, cancellation);
        return Fit(rows, options, run);
    }

    public static Model Fit(RowBatch rows, LsSvmOptions options, FitRun run) =>
        Fit(Preparation.Of(rows, options, run), options, run);

    public static void RequireStreamable(IRowSource source, LsSvmOptions options)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (!options.CanStream)
            throw new NotSupportedException($"A streamed fit {LsSvmOptions.StreamNeeds}.");
        if (!options.Weights.IsEmpty || !options.Groups.IsEmpty)
            throw new ArgumentException("A source gives its row weights and groups in its batches.", nameof(options));
    }

    public static Model Fit(IRowSource source, bool classify, LsSvmOptions options, CancellationToken cancellation) =>
        Fit(source, share: null, classify, options, cancellation)!.Value.Model;

    /// <summary>
    /// A streamed fit, with the raw rows that it sampled. Of ranks that share the rows, all but rank 0 get null.
    /// </summary>
    public static (Model Model, RowBatch Sample)? Fit(
        IRowSource source, RankShare? share, bool classify, LsSvmOptions options, CancellationToken cancellation)
    {
        RequireStreamable(source, options);
        using var run = new FitRun(options, cancellation);
        var size = new SampleSize((int)Math.Min(2L * (options.Centers ?? Preparation.MostStreamedCenters), 100_000));
        var summary = SourceSummary.Of(source, share, classify, options, run, size);
        if (share is { Ranks.Own: > 0 })
        {
            SharedSums.Serve(source, share, run);
            return null;
        }
        TrainingData data = Preparation.Of(source, share, summary, classify, options, run);
        Model model = Fit(data, options with { Solver = Solver.Direct }, run);
        if (share is not null)
            SharedSums.Dismiss(share.Ranks, run);
        return (model, summary.Sample.Sample);
    }

    /// <summary>
    /// The last two stages, for statistics: their model has made the choices, and their rows are summed already.
    /// </summary>
    public static Model Fit(Model template, TargetEncoding encoding, NormalEquations sums, long rows, double cost, FitRun run)
    {
        SolvedFit solved = DirectSolver.FromSums(sums, cost, run);
        var report = new FitReport { Method = "fixed-size", Rows = rows, Selector = template.Report.Selector };
        report = report with { Learned = template.Report.Learned };

        // The held-out errors were those of other coefficients, but the columns are the same.
        Safeguards kept = template.Safeguards with { Calibration = null, Residuals = null, Quantiles = null };
        return ModelOf(encoding, template.Pipeline.Map, solved, report).Copy<Model>(template.Schema, safeguards: kept);
    }

    private static Model Fit(TrainingData data, LsSvmOptions options, FitRun run) => options.Precision == Precision.Single
        ? SinglePrecisionFit.Run(data, options, run, attempt => FitInDouble(data, attempt, run))
        : FitInDouble(data, options, run);

    private static Model FitInDouble(TrainingData data, LsSvmOptions options, FitRun run)
    {
        // What cannot be solved is refused before it is tuned.
        SolverPlan.For(data, (int)Math.Min(options.Centers ?? 1, data.Rows), options, run.Memory).RequireMemory();
        FitChoice choice = options.Learns == Learning.None
            ? Tuner.Choose(data, options, run)
            : LearnedChoice.Choose(data, options, run);
        SolvedFit solved = Solving.Run(choice, options, run);
        if (options.Loss != Loss.Squared && data.Encoding.Code is null
            && choice is { Trace.Count: > 0, Learned: not Learning.All })
        {
            // The outliers misled the first tuning, but the robust fit has now found them.
            TrainingSet calmer = Reweighting.WithoutOutliers(choice.Data.Set, solved, run.Workers);
            LsSvmOptions again = options with { KernelKind = choice.Kernel.Kind };
            choice = Tuner.Choose(choice.Data with { Set = calmer }, again, run) with
            {
                Data = choice.Data,
                Learned = choice.Learned,
                Unseen = choice.Unseen,
                Cache = null,
            };
            solved = Solving.Run(choice, options, run);
        }
        Assessment? assessed = choice.Trace.Count > 0 ? Assess(data, choice, solved, options, run) : null;
        choice.Cache?.Release(run.Memory.Arena);
        FitReport report = Report(choice, solved, options, run) with
        {
            Validation = assessed?.Summary,
            Warnings = [.. data.Warnings, .. assessed?.Warnings ?? []],
        };
        run.Report("solving", 1);
        return ModelOf(choice.Data.Encoding, choice.Data.Map, solved, report).Copy<Model>(safeguards: assessed?.Safeguards);
    }

    private static Assessment Assess(TrainingData data, FitChoice choice, SolvedFit solved, LsSvmOptions options, FitRun run)
    {
        TrainingSet set = choice.Data.Set;
        bool robust = options.Loss != Loss.Squared && set.Code is null;
        HeldOut held = choice.HeldOut
            ?? HeldOut.Of(choice, (robust ? Reweighting.WithoutOutliers(set, solved, run.Workers) : set).Weights, run);
        var assessed = Assessment.Of(held, data.Encoding, choice.Optimism, options);
        Calibration? calibration = set.Code is null
            ? null
            : CalibrationFit.Of(held with { Set = data.Encoding.WithoutClassWeights(held.Set) }, run.Seed);
        return assessed with
        {
            Safeguards =
                assessed.Safeguards with { Calibration = calibration, Ranges = data.Ranges, Jitter = choice.Jitter },
            Warnings = [.. assessed.Warnings, .. LeakCheck.Warnings(data, assessed.Summary, options.FeatureNames, run)],
        };
    }

    private static FitReport Report(FitChoice choice, SolvedFit solved, LsSvmOptions options, FitRun run)
    {
        int[] rows = [.. solved.Kept
            .Select(center => choice.Centers.RowNumbers[center]).Select(row => row < 0 ? -1 : choice.Data.RowNumber(row))];
        int chosen = choice.Centers.Centers.Count;
        if (rows.Length < chosen)
            run.Note($"The {chosen} centers have numerical rank {rows.Length}; the others add nothing and were dropped.");
        return new FitReport
        {
            Method = options.Method == LsSvmMethod.Exact ? "exact" : "fixed-size",
            Learned = choice.Learned,
            Rows = choice.Data.Rows,
            Selector = choice.Selector,
            CenterRows = rows.Any(row => row >= 0) ? [.. rows] : [],
            Tuning = [.. choice.Trace],
            Notes = [.. run.Notes],
        };
    }

    private static Model ModelOf(TargetEncoding encoding, FeatureMap map, SolvedFit solved, FitReport report) =>
        encoding.Build(solved.Kernel, map, solved.Centers, solved.Solution, report with
        {
            Rank = solved.Solver == SolverKind.Dual ? null : solved.Kept.Length,
            Cost = solved.Cost,
            Solver = solved.Solver == SolverKind.ConjugateGradients ? "cg" : "direct",
            Iterations = solved.Iterations,
            Converged = solved.Converged,
        });
}
