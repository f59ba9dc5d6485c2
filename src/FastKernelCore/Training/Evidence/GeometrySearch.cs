namespace FastKernelCore;

/// <summary>The same point of the search in every lane.</summary>
internal sealed record Standing(Checkpoint[] Points, Freedom Freedom, Verdict Verdict)
{
    public double Score => Verdict.Score;

    public Geometry Geometry => Points[^1].Geometry;
}

/// <summary>Frees more and more of the geometry, and keeps each change only as far as held-out rows gain by it.</summary>
/// <param name="jury">The rows.</param>
/// <param name="plan">The sizes, and what may move.</param>
/// <param name="medians">Each feature's.</param>
/// <param name="run">The fit.</param>
internal sealed class GeometrySearch(Jury jury, LearningPlan plan, double[] medians, FitRun run)
{
    private const int StepsBetweenChecks = 5, WidthSteps = 10, WarpSteps = 25, Steps = 60;

    /// <summary>A check that lowers the error by a smaller share uses up patience.</summary>
    private const double LeastGain = 0.002;

    private readonly Kernel _kernel = Kernel.Radial(plan.Kind, 1);

    /// <summary>The best point with one width for all features, and the best of all.</summary>
    public (Standing Plain, Standing Best) Run(Geometry[] starts)
    {
        Standing plain = Descend("learning the width", starts, null, Freedom.Penalty, StepsBetweenChecks)
            ?? throw Singular();
        Standing best = plain, path = plain;

        // Held-out errors are noisy, so the path may go on from a point that is a little worse; only the best is kept.
        bool Try(string stage, Func<Learner, Checkpoint, Geometry> move, Freedom freedom, int steps, double slack)
        {
            Geometry[] moved = jury.InEachLane((lane, _) => move(jury.Lanes[lane].Learner, path.Points[lane]));
            if (Descend(stage, moved, path, freedom, steps) is not { } next)
                return false;
            bool goesOn = next.Score < path.Score + slack;
            (best, path) = (next.Verdict.Beats(best.Verdict) || best.Geometry.Centers > plan.MostMovedCenters ? next : best,
                goesOn ? next : path);
            return goesOn;
        }

        // Many centers that stay on their rows find the features that matter better than a few that move.
        Try("learning the widths", (_, at) => at.Geometry, Freedom.Penalty | Freedom.Widths, WidthSteps, slack: 0);
        Try("learning the warps", (_, at) => at.Geometry, Freedom.Penalty | Freedom.Widths | Freedom.Bends, WarpSteps, slack: 0);
        int fewest = plan.Freedom.HasFlag(Freedom.Centers) ? plan.FewestCenters : plan.FirstCenters;
        Try("moving the centers", (learner, at) => Moves.Thin(Moves.Prune(learner, at), fewest), Freedom.All, Steps, slack: 100);
        Try("learning the map", (_, at) => Moves.AddMix(at, LearningPlan.MostDimensions), Freedom.All, Steps, slack: 0);
        for (int centers = fewest; centers < plan.MostMovedCenters;)
        {
            centers = Math.Min(2 * centers, plan.MostMovedCenters);
            if (!Try($"moving {centers} centers", (_, at) => Moves.Grow(at, centers, run.Seed), Freedom.All, Steps, slack: 0.015))
                break;
        }
        return best.Geometry.Centers <= plan.MostMovedCenters ? (plain, best) : throw Singular();
    }

    /// <summary>The best checkpoint of one descent in every lane; null if a lane's system is singular at its start.</summary>
    public Standing? Descend(string stage, Geometry[] starts, Standing? from, Freedom freedom, int steps)
    {
        steps = Math.Min(steps, plan.AffordableSteps(starts[^1]));
        IEnumerator<Checkpoint>[] descents = [.. jury.Lanes.Select((lane, i) =>
            lane.Learner.Descend(starts[i], freedom & plan.Freedom, from?.Points[i].Fitted, StepsBetweenChecks).GetEnumerator())];
        var points = new (Checkpoint? Point, double[] Errors)[descents.Length];
        Standing? best = null;
        for (int done = 0, stale = 0; done <= steps && stale < plan.Patience; done += StepsBetweenChecks)
        {
            run.Report(stage, (double)done / steps);
            var next = jury.InEachLane((lane, workers) => descents[lane].MoveNext() && descents[lane].Current is var at
                ? (Point: at, Errors: jury.Errors(lane, held => Predict(at, held.Rows, workers)))
                : default);
            points = [.. next.Select((own, lane) => own.Point is null ? points[lane] : own)];
            if (next.All(own => own.Point is null) || points.Any(own => own.Point is null))
                break;
            Verdict verdict = jury.Judge(
                points.Select(own => own.Errors), starts[^1].Centers, _kernel, Math.Exp(-points[^1].Point!.Geometry.LogPenalty));
            stale = best is null || verdict.Score < best.Score - LeastGain ? 0 : stale + 1;
            if (best is null || verdict.Beats(best.Verdict))
                best = new Standing([.. points.Select(own => own.Point!)], freedom & plan.Freedom, verdict);
        }
        return best;
    }

    private static ArithmeticException Singular() => new("The system is singular to rounding. Lower the cost, or learn nothing.");

    private Matrix Predict(Checkpoint at, Rows rows, Workers workers) =>
        at.Fit.Solution.Outputs(_kernel.Pack(at.Fit.Centers), at.Geometry.ToMap(medians).Apply(rows), workers);
}
