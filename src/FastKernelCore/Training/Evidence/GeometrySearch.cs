namespace FastKernelCore;

/// <summary>Frees more and more of the geometry, and keeps each change as far as held-out rows gain by it.</summary>
/// <param name="folds">The rows.</param>
/// <param name="plan">The sizes, and what may move.</param>
/// <param name="medians">Each feature's.</param>
/// <param name="run">The fit.</param>
internal sealed class GeometrySearch(SearchFolds folds, LearningPlan plan, double[] medians, FitRun run)
{
    private const int StepsBetweenChecks = 5;

    /// <summary>A check that lowers the error by a smaller share uses up patience.</summary>
    private const double MinGain = 0.002;

    private readonly Kernel _kernel = Kernel.Radial(plan.Kind, 1);

    /// <exception cref="ArithmeticException">The system is singular at every size that the plan allows.</exception>
    public Searched<SearchPoint> Run(Geometry[] starts)
    {
        Searched<SearchPoint> first =
            Descend("learning the width", starts, from: null, Trainable.Penalty, StepsBetweenChecks)
            ?? throw Singular();
        List<HeldOutScore> tried = [.. first.Tried];

        // Every point that a stage has ended on, and the one that the next stage starts from.
        List<SearchPoint> ends = [first.Best];
        SearchPoint current = first.Best;
        foreach (Stage stage in Stages())
        {
            Geometry[] moved = folds.InEach((i, _) => stage.Start(folds.All[i].Learner, current.Checkpoints[i]));
            Searched<SearchPoint>? next = Descend(stage.Name, moved, current, stage.Trainable, stage.Steps);
            if (next is not null)
            {
                tried.AddRange(next.Tried);
                ends.Add(next.Best);
            }
            if (next is not null && (stage.IsAlwaysTaken || next.Best.Score.Beats(current.Score)))
                current = next.Best;
            else if (stage.IsLastUnlessTaken)
                break;
        }
        SearchPoint? best = ends.Where(end => end.Geometry.Centers <= plan.MaxMovedCenters)
            .MinBy(end => end.Score.Value);
        return new(best ?? throw Singular(), tried);
    }

    /// <summary>One descent in every fold; null if a fold's system is singular at its start.</summary>
    /// <param name="stage">For the progress reports.</param>
    /// <param name="starts">One for each fold.</param>
    /// <param name="from">Where a robust loss takes its first residuals.</param>
    /// <param name="trainable">What moves, if the plan lets it.</param>
    /// <param name="maxSteps">Where it ends though the held-out error still falls.</param>
    public Searched<SearchPoint>? Descend(
        string stage, Geometry[] starts, SearchPoint? from, Trainable trainable, int maxSteps)
    {
        run.Report(stage, 0);
        trainable &= plan.Trainable;
        maxSteps = Math.Min(maxSteps, plan.AffordableSteps(starts[^1]));
        EvidenceDescent?[] started = folds.InEach((i, _) =>
            folds.All[i].Learner.Start(starts[i], trainable, from?.Checkpoints[i].Fitted));
        if (started.Contains(null))
            return null;
        EvidenceDescent[] descents = started!;

        SearchPoint best = Validate(descents, trainable);
        List<HeldOutScore> tried = [best.Score];
        int staleChecks = 0;
        for (int steps = StepsBetweenChecks; steps <= maxSteps; steps += StepsBetweenChecks)
        {
            run.Report(stage, (double)steps / maxSteps);
            bool[] moved = folds.InEach((i, _) => descents[i].Advance(StepsBetweenChecks));
            if (!moved.Contains(true))
                break;
            SearchPoint point = Validate(descents, trainable);
            tried.Add(point.Score);
            staleChecks = point.Score.Value < best.Score.Value - MinGain ? 0 : staleChecks + 1;
            if (point.Score.Beats(best.Score))
                best = point;
            if (staleChecks == plan.Settings.Patience)
                break;
        }
        return new(best, tried);
    }

    private static ArithmeticException Singular() =>
        new("The system is singular to rounding. Lower the cost, or learn nothing.");

    private IEnumerable<Stage> Stages()
    {
        // Many centers that stay on their rows find the features that matter better than a few that move.
        // Widths come alone at first, since the bends of hundreds of idle features would fit noise.
        const Trainable Widths = Trainable.Penalty | Trainable.Widths;
        static Geometry Same(Learner _, Checkpoint at) => at.Geometry;
        yield return new("learning the widths", Same, Widths, plan.Settings.WidthSteps);
        yield return new("learning the warps", Same, Widths | Trainable.Bends, plan.Settings.WarpSteps);

        int steps = plan.Settings.Steps;
        int fewest = plan.Trainable.HasFlag(Trainable.Centers) ? plan.MinMovedCenters : plan.FirstCenters;
        Geometry Smaller(Learner learner, Checkpoint at) => Moves.Thin(Moves.Prune(learner, at), fewest);
        yield return new("moving the centers", Smaller, Trainable.All, steps) { IsAlwaysTaken = true };
        yield return new("learning the map", (_, at) => Moves.AddMix(at), Trainable.All, steps);

        for (int last = fewest; last < plan.MaxMovedCenters; last *= 2)
        {
            int centers = Math.Min(2 * last, plan.MaxMovedCenters);
            Geometry Larger(Learner _, Checkpoint at) => Moves.Grow(at, centers, run.Seed);
            yield return new($"moving {centers} centers", Larger, Trainable.All, steps) { IsLastUnlessTaken = true };
        }
    }

    private SearchPoint Validate(EvidenceDescent[] descents, Trainable trainable)
    {
        Checkpoint[] points = Array.ConvertAll(descents, descent => descent.Current);
        double[][] errors = folds.InEach((i, workers) => folds.All[i].HeldOut is { } held
            ? folds.Criterion.Errors(held, Predict(points[i], held.Rows, workers))
            : []);
        Geometry last = points[^1].Geometry;
        return new SearchPoint(points, trainable, folds.Score(errors, last.Centers, _kernel, last.Cost));
    }

    private Matrix Predict(Checkpoint at, Rows rows, Workers workers) =>
        at.Fit.Solution.Outputs(_kernel.Pack(at.Fit.Centers), at.Geometry.ToMap(medians).Apply(rows), workers);

    /// <summary>A change to each fold's geometry, and a descent from there.</summary>
    private sealed record Stage(string Name, Func<Learner, Checkpoint, Geometry> Start, Trainable Trainable, int Steps)
    {
        /// <summary>Whether the search goes on from its end even if that scores worse than its start.</summary>
        public bool IsAlwaysTaken { get; init; }

        /// <summary>Whether the search ends if it brings no gain.</summary>
        public bool IsLastUnlessTaken { get; init; }
    }
}
