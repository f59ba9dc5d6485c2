namespace FastKernelCore;

/// <summary>The "choose" stage of the learned fit: a feature map, a kernel, a cost and centers, from raw rows.</summary>
internal static class LearnedChoice
{
    private const int PolishSteps = 12;

    /// <summary>The most plain centers that are tried by default.</summary>
    private const int MostCenters = 2048;

    /// <summary>The most for pairs of classes × centers³, since each pair has a solve of its own: a few seconds.</summary>
    private const double PairBudget = 3.6e11;

    public static FitChoice Choose(TrainingData data, LsSvmOptions options, FitRun run)
    {
        run.Report("learning the width", 0);
        if (options.Scaling is not null)
            run.Note("A learned metric scales the features itself, so the scaling that was given has no effect.");
        Criterion criterion = CriterionFor(data.Set, options.Loss);
        var plan = LearningPlan.For(data.Set, criterion.Outputs, options, run);

        // A row that weighs next to nothing may hold a stand-in for its target, and must not steer the search.
        double least = 1e-30 * data.Set.TotalWeight / data.Set.Count;
        int[] sampled = [.. Folds.Sample(data.Set.Count, data.Set.Classes, plan.Rows, run.Seed)
            .Where(row => data.Set.Weight(row) > least)];
        sampled = sampled.Length > 0 ? sampled : [Vectors.IndexOfMax(data.Set.Weights)];
        TrainingSet sample = sampled.Length == data.Set.Count ? data.Set : data.Set.Subset(sampled);
        var units = RowUnits.Of(sample);
        bool constant = sample.HasOneClass || (sample.Code is null && !sample.TargetVariances().Any(variance => variance > 0));
        if (constant || !plan.Suits(sample.Groups.Length > 0 ? sample.Count : units.Count))
            return FewRowsChoice.Choose(data, units, options, run);
        (ColumnGrid[] grids, double[] medians) = ColumnGrid.Of(
            sample.Sample(ColumnGrid.MostRows, run.Seed).Rows, plan.Segments, run.Workers);
        if (grids.Length == 0)
            return FewRowsChoice.Choose(data, units, options, run);

        using var jury = Jury.Seat(sample, units, plan, criterion, run);
        Geometry[] starts = [.. jury.Lanes.Select(lane =>
        {
            Geometry start = Moves.Start(lane.Learner, grids, medians, plan, options.Selector, run);
            return options.Cost is double cost ? start with { LogPenalty = Math.Log(jury.WeightUnit / cost) } : start;
        })];
        (Standing plain, Standing best) = new GeometrySearch(jury, plan, medians, run).Run(starts);
        if (options.Learns == Learning.Metric)
        {
            LearnedMap metric = best.Geometry.ToMap(medians).Standardised(sample.Rows, options.Kernel?.Sigma).Map;
            FitChoice tuned = Tuner.Choose(data.Under(metric), options with { KernelKind = plan.Kind }, run);
            return tuned with
            {
                Learned = Learning.Metric,
                Unseen = [.. jury.Lanes[0].HeldOutRows.Select(row => sampled[row])],
                Optimism = Math.Max(tuned.Optimism, jury.Board.Optimism()),
            };
        }

        Form form = new FineStructure(jury, Kernel.Radial(plan.Kind, 1), medians, options, run)
            .Choose(plain, best, Most(data, plan, options, run));
        return ChoiceOf(form, data, sample, jury, medians, options, run);
    }

    private static FitChoice ChoiceOf(
        Form form, TrainingData data, TrainingSet sample, Jury jury, double[] medians, LsSvmOptions options, FitRun run)
    {
        int last = jury.Lanes.Length - 1;
        (Learner learner, Checkpoint at) = (jury.Lanes[last].Learner, form.Basis.Points[last]);
        if (jury.Lanes[last].HeldOut is not null && !jury.Criterion.Adapts)
        {
            // The held-out rows have done their judging, and can now teach too.
            run.Report("learning from all rows", 0);
            Learner whole = jury.Whole();
            IEnumerable<Checkpoint> steps = whole.Descend(at.Geometry, form.Basis.Freedom & ~Freedom.Penalty, null, PolishSteps);
            if (steps.Take(2).LastOrDefault() is { } polished)
                (learner, at) = (whole, polished);
        }
        LearnedMap unit = at.Geometry.ToMap(medians);
        double[] centers = form.CentersAt(at, unit, learner.Set.Rows, run.Seed).Values.ToArray();
        (LearnedMap map, double stretch) = unit.Standardised(sample.Rows, options.Kernel?.Sigma / form.Kernel.Sigma);
        Vectors.Scale<double>(centers, stretch);
        var rows = new Rows(centers, map.Dimensions);
        Kernel kernel = options.Kernel ?? Kernel.Radial(form.Kernel.Kind, stretch * form.Kernel.Sigma!.Value);
        return new(data.Under(map), kernel, options.Cost ?? form.Cost(last) * jury.WeightUnit,
            new(rows, [.. Enumerable.Repeat(-1, rows.Count)]))
        {
            Learned = Learning.All,
            WasSearched = true,
            Jitter = form.Jitter,
            Selector = options.Selector?.Name ?? "learned",
            Trace = [.. jury.Trace.Select(
                step => step with { Sigma = options.Kernel?.Sigma ?? stretch * step.Sigma, Cost = options.Cost ?? step.Cost })],
            Optimism = jury.Board.Optimism(),
            HeldOut = HeldOut.Of(sample, [.. jury.Lanes.Select(lane => lane.HeldOutRows)], lane => form.Outputs![lane] ?? new(0, 0)),
        };
    }

    private static Criterion CriterionFor(TrainingSet set, Loss loss)
    {
        if (set.Code is { } code)
            return new ClassCriterion(code.Classes);
        double[] scales = loss.IsRobust() ? Reweighting.Scales(Reweighting.AboutMedians(set.Targets)) : [];
        double[] factors = [.. set.TargetVariances()
            .Select((variance, t) => loss == Loss.Squared
                ? Math.Sqrt(variance)
                : Math.Max(scales[t], 1e-3 * Math.Sqrt(variance)))
            .Select(deviation => deviation > 0 ? 1 / deviation : 0)];
        return loss == Loss.Squared ? new SquaredCriterion(factors) : new RobustCriterion(factors);
    }

    /// <summary>
    /// The most centers that may be tried: those that are allowed, quick enough to solve for, and fit in memory.
    /// </summary>
    private static int Most(TrainingData data, LearningPlan plan, LsSvmOptions options, FitRun run)
    {
        int most = Math.Min(options.Centers ?? (data.Stream is null ? MostCenters : MostCenters / 2), plan.Rows * 4 / 5);
        double solves = data.Set.IsPairwise || options.Loss != Loss.Squared ? data.Set.Outputs : 1;
        solves *= options.Loss == Loss.Squared ? 1 : 300;
        LsSvmOptions direct = options with { Solver = Solver.Direct };
        bool IsQuick(int centers) => options.Centers is not null || solves * Math.Pow(centers, 3) <= PairBudget;
        bool Fits(int centers) => plan.Allows(SolverPlan.For(data, centers, direct, run.Memory).PeakValues, run.Memory);
        int HalvedUntil(Func<int, bool> allowed, int centers)
        {
            while (centers > plan.MostMovedCenters && !allowed(centers))
                centers = (int)(System.Numerics.BitOperations.RoundUpToPowerOf2((uint)centers) / 2);
            return centers;
        }

        int quick = HalvedUntil(IsQuick, most), fitting = HalvedUntil(Fits, quick);
        if (fitting < quick)
            run.NoteShortMemory($"The search was held to {Math.Max(fitting, plan.MostMovedCenters)} centers");
        return fitting;
    }
}
