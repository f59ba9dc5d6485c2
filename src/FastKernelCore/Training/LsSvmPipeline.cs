namespace FastKernelCore;

/// <summary>Every LS-SVM fit but the default one: rows → prepare → choose → plan → solve → model.</summary>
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
        var size = new SampleSize((int)Math.Min(2L * (options.Centers ?? Preparation.MaxStreamedCenters), 100_000));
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

    private static Model Fit(TrainingData data, LsSvmOptions options, FitRun run) =>
        options.Precision == Precision.Single
            ? SinglePrecisionFit.Run(data, options, run, attempt => FitInDouble(data, attempt, run))
            : FitInDouble(data, options, run);

    private static Model FitInDouble(TrainingData data, LsSvmOptions options, FitRun run)
    {
        // What cannot be solved is refused before it is tuned.
        SolverPlan.For(data, (int)Math.Min(options.Centers ?? 1, data.Rows), options, run.Memory).RequireMemory();
        FitChoice choice = options.Learns == Learning.None
            ? Tuner.Choose(data, options, run)
            : LearnedChoice.Choose(data, options, new EvidenceSettings(), run);
        SolvedFit solved = Solving.Run(choice, options, run);
        if (IsRobustRegression(data, options) && choice is { WasSearched: true, Learned: not Learning.All })
        {
            choice = RetuneWithoutOutliers(choice, solved, options, run);
            solved = Solving.Run(choice, options, run);
        }
        Assessment? assessed = choice.WasSearched ? Assess(data, choice, solved, options, run) : null;
        choice.Cache?.Release(run.Memory.Arena);
        FitReport report = Report(choice, solved, options, run) with
        {
            Validation = assessed?.Summary,
            Warnings = [.. data.Warnings, .. assessed?.Warnings ?? []],
        };
        run.Report("solving", 1);
        Model model = solved.ToModel(choice.Data.Encoding, choice.Data.Map, report);
        return model.Copy<Model>(safeguards: assessed?.Safeguards);
    }

    private static bool IsRobustRegression(TrainingData data, LsSvmOptions options) =>
        options.Loss.IsRobust() && data.Encoding.Code is null;

    /// <summary>The outliers misled the first tuning, but the robust fit has now found them.</summary>
    private static FitChoice RetuneWithoutOutliers(FitChoice first, SolvedFit solved, LsSvmOptions options, FitRun run)
    {
        TrainingSet reweighted = Reweighting.WithoutOutliers(first.Data.Set, solved, run.Workers);
        LsSvmOptions sameKind = options with { KernelKind = first.Kernel.Kind };
        FitChoice second = Tuner.Choose(first.Data with { Set = reweighted }, sameKind, run);
        return second with { Data = first.Data, Learned = first.Learned, Unseen = first.Unseen, Cache = null };
    }

    private static Assessment Assess(
        TrainingData data, FitChoice choice, SolvedFit solved, LsSvmOptions options, FitRun run)
    {
        TrainingSet set = choice.Data.Set;
        HeldOut? held = choice.HeldOut;
        if (held is null)
        {
            if (IsRobustRegression(data, options))
                set = Reweighting.WithoutOutliers(set, solved, run.Workers);
            held = HeldOut.Of(choice, set.Weights, run);
        }
        var assessed = Assessment.Of(held, data.Encoding, choice.Optimism, options);
        Calibration? calibration = set.Code is null
            ? null
            : CalibrationFit.Of(held with { Set = data.Encoding.WithoutClassWeights(held.Set) }, run.Seed);
        IEnumerable<ModelWarning> leaks = LeakCheck.Warnings(data, assessed.Summary, options.FeatureNames, run);
        return assessed with
        {
            Safeguards =
                assessed.Safeguards with { Calibration = calibration, Ranges = data.Ranges, Jitter = choice.Jitter },
            Warnings = [.. assessed.Warnings, .. leaks],
        };
    }

    private static FitReport Report(FitChoice choice, SolvedFit solved, LsSvmOptions options, FitRun run)
    {
        // A center that is no training row has the number −1.
        int RowOf(int center)
        {
            int row = choice.Centers.RowNumbers[center];
            return row < 0 ? -1 : choice.Data.RowNumber(row);
        }

        int[] rows = Array.ConvertAll(solved.Kept, RowOf);
        int chosen = choice.Centers.Centers.Count;
        if (rows.Length < chosen)
        {
            run.Note(
                $"The {chosen} centers have numerical rank {rows.Length}; the others add nothing and were dropped.");
        }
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
}
