namespace FastKernelCore;

/// <summary>The "choose" stage of the evidence search: a map, a kernel, a cost and centers, from raw rows.</summary>
internal static class LearnedChoice
{
    /// <summary>The most centers that are tried by default, in memory and for a stream.</summary>
    private const int MaxCenters = 2048, MaxStreamedCenters = 1024;

    /// <summary>The most for solves × centers³: a few seconds.</summary>
    private const double SolveBudget = 3.6e11;

    /// <summary>Reweighting one output takes about as long as this many solves.</summary>
    private const int RobustSolves = 300;

    public static FitChoice Choose(TrainingData data, LsSvmOptions options, EvidenceSettings settings, FitRun run)
    {
        run.Report("learning the width", 0);
        if (options.Scaling is not null)
            run.Note("A learned metric scales the features itself, so the scaling that was given has no effect.");
        var criterion = Criterion.For(data.Set, options.Loss);
        var plan = LearningPlan.For(data.Set, criterion.Outputs, options, settings, run);
        int[] sampled = SampleRows(data.Set, plan.Rows, run.Seed);
        TrainingSet sample = sampled.Length == data.Set.Count ? data.Set : data.Set.Subset(sampled);
        var units = RowUnits.Of(sample);
        if (!AnswersVary(sample) || !plan.Suits(sample.Groups.Length > 0 ? sample.Count : units.Count))
            return FewRowsChoice.Choose(data, units, options, run);
        Rows gridRows = sample.Sample(ColumnGrid.MaxRows, run.Seed).Rows;
        (ColumnGrid[] grids, double[] medians) = ColumnGrid.Of(gridRows, plan.Segments, run.Workers);
        if (grids.Length == 0)
            return FewRowsChoice.Choose(data, units, options, run);

        using var folds = new SearchFolds(sample, units, plan, criterion, run);
        Geometry[] starts = [.. folds.All.Select(fold =>
        {
            Geometry start = Moves.Start(fold.Learner, grids, medians, plan, options.Selector, run);
            if (options.Cost is double cost)
                start = start with { LogPenalty = Math.Log(folds.WeightFactor / cost) };
            return start;
        })];
        Searched<SearchPoint> geometry = new GeometrySearch(folds, plan, medians, run).Run(starts);
        if (options.Learns == Learning.Metric)
        {
            LearnedMap map = geometry.Best.Geometry.ToMap(medians);
            map = map.Standardised(sample.Rows, options.Kernel?.Sigma).Map;
            FitChoice tuned = Tuner.Choose(data.Under(map), options with { KernelKind = plan.Kind }, run);
            return tuned with
            {
                Learned = Learning.Metric,
                Unseen = [.. folds.All[0].HeldOutRows.Select(row => sampled[row])],
                Optimism = Math.Max(tuned.Optimism, HeldOutScore.Log(geometry.Tried).Optimism()),
            };
        }

        int maxCenters = AffordableCenters(data, plan, options, run);
        Searched<Candidate> plain = new PlainCenterSearch(folds, medians, options, run)
            .Run(geometry.Best, Kernel.Radial(plan.Kind, 1), maxCenters);
        Candidate winner = plain.Best;
        (Checkpoint at, Rows training) = OnAllRows(winner.Point, folds, settings, run);

        // The model's space is stretched so that sigma reads as it does for standardised features.
        LearnedMap unstretched = at.Geometry.ToMap(medians);
        (LearnedMap stretched, double stretch) =
            unstretched.Standardised(sample.Rows, options.Kernel?.Sigma / winner.Kernel.Sigma);
        Kernel kernel = options.Kernel ?? Kernel.Radial(winner.Kernel.Kind, stretch * winner.Kernel.Sigma!.Value);
        CenterSet centers = Stretched(winner.CentersAt(at, unstretched, training, run.Seed), stretch);
        double chosenCost = options.Cost ?? winner.Cost(folds.All.Count - 1) * folds.WeightFactor;

        TuningLog log = HeldOutScore.Log([.. geometry.Tried, .. plain.Tried]);
        TuningStep AsReported(TuningStep step) =>
            step with { Sigma = options.Kernel?.Sigma ?? stretch * step.Sigma, Cost = options.Cost ?? step.Cost };
        return new FitChoice(data.Under(stretched), kernel, chosenCost, centers)
        {
            Learned = Learning.All,
            WasSearched = true,
            Jitter = winner.Jitter,
            Selector = options.Selector?.Name ?? "learned",
            Trace = [.. log.Steps.Select(AsReported)],
            Optimism = log.Optimism(),
            HeldOut = HeldOut.Of(sample, [.. folds.All.Select(fold => fold.HeldOutRows)], i => winner.Outputs![i]),
        };
    }

    /// <summary>A row that weighs next to nothing may hold a stand-in for its target, and is left out.</summary>
    private static int[] SampleRows(TrainingSet set, int count, int seed)
    {
        double minWeight = 1e-30 * set.TotalWeight / set.Count;
        int[] rows = Array.FindAll(Folds.Sample(set.Count, set.Classes, count, seed), i => set.Weight(i) > minWeight);
        return rows.Length > 0 ? rows : [Vectors.IndexOfMax(set.Weights)];
    }

    private static bool AnswersVary(TrainingSet set) =>
        set.Code is null ? set.TargetVariances().Any(variance => variance > 0) : !set.HasOneClass;

    /// <summary>
    /// The held-out rows have made their choice, so a few more steps learn from them too. Returns the last checkpoint
    /// with its training rows.
    /// </summary>
    private static (Checkpoint, Rows) OnAllRows(
        SearchPoint point, SearchFolds folds, EvidenceSettings settings, FitRun run)
    {
        SearchFold last = folds.All[^1];
        if (last.HeldOut is not null && !folds.Criterion.Reweights)
        {
            run.Report("learning from all rows", 0);
            Learner learner = folds.LearnerOfAllRows();
            if (learner.Start(point.Geometry, point.Trainable & ~Trainable.Penalty, fitted: null) is { } descent)
            {
                descent.Advance(settings.FinalSteps);
                return (descent.Current, learner.Set.Rows);
            }
        }
        return (point.Checkpoints[^1], last.Learner.Set.Rows);
    }

    /// <summary>None of them is a training row any more, so each has the row number −1.</summary>
    private static CenterSet Stretched(Rows centers, double stretch)
    {
        double[] values = centers.Values.ToArray();
        Vectors.Scale<double>(values, stretch);
        return new CenterSet(new Rows(values, centers.Columns), [.. Enumerable.Repeat(-1, centers.Count)]);
    }

    /// <summary>The most centers that are allowed, are quick enough to solve for, and fit in memory.</summary>
    private static int AffordableCenters(TrainingData data, LearningPlan plan, LsSvmOptions options, FitRun run)
    {
        double solves = data.Set.IsPairwise ? data.Set.Outputs : 1;
        if (options.Loss.IsRobust())
            solves = RobustSolves * data.Set.Outputs;
        LsSvmOptions direct = options with { Solver = Solver.Direct };
        bool IsQuick(int centers) => options.Centers is not null || solves * Math.Pow(centers, 3) <= SolveBudget;
        bool Fits(int centers) => plan.Allows(SolverPlan.For(data, centers, direct, run.Memory).PeakValues, run.Memory);
        int HalvedUntil(Func<int, bool> isAllowed, int centers)
        {
            while (centers > plan.MaxMovedCenters && !isAllowed(centers))
                centers = (int)(System.Numerics.BitOperations.RoundUpToPowerOf2((uint)centers) / 2);
            return centers;
        }

        int allowed = options.Centers ?? (data.Stream is null ? MaxCenters : MaxStreamedCenters);
        int quick = HalvedUntil(IsQuick, Math.Min(allowed, plan.Rows * 4 / 5));
        int fitting = HalvedUntil(Fits, quick);
        if (fitting < quick)
            run.NoteShortMemory($"The search was held to {Math.Max(fitting, plan.MaxMovedCenters)} centers");
        return fitting;
    }
}
