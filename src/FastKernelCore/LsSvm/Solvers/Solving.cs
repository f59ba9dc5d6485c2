namespace FastKernelCore;

/// <summary>
/// The "plan" and "solve" stages: finds the coefficients for a choice, under the loss that the options ask for.
/// </summary>
internal static class Solving
{
    public static SolvedFit Run(FitChoice choice, LsSvmOptions options, FitRun run)
    {
        run.Report("fitting", 0);
        TrainingSet all = choice.Data.Set;
        Rows centers = choice.Centers.Centers;
        SolverPlan.For(choice.Data, centers.Count, options, run.Memory).RequireMemory();
        if (options.Method == LsSvmMethod.Exact)
            return UnderLoss(all, options.Loss, byOutput: true, set => DualSystem.Solve(choice, set, run.Workers), run);

        // The map may live in this memory, so it must not leave this method.
        using var memory = run.Workers.Rent(choice.Cache is null ? Guard.ArrayLength(centers.Count, centers.Count) : 0);
        NystromMap map = choice.Cache?.Map
            ?? RidgedMap.Create(choice.Kernel, centers, choice.Jitter, run.Workers, memory.Values);
        var plan = SolverPlan.For(
            choice.Data, map.Rank, options, run.Memory, hasMoments: choice.Cache?.Moments is not null);
        return UnderLoss(
            all, options.Loss, byOutput: plan.Kind == SolverKind.ConjugateGradients,
            set => Squared(plan, choice, map, set, options, run), run);
    }

    /// <summary>Carries out a plan for the fixed-size method, on the chosen rows or on one output of them.</summary>
    public static SolvedFit Squared(
        SolverPlan plan, FitChoice choice, NystromMap map, TrainingSet set, LsSvmOptions options, FitRun run)
    {
        SolvedFit solved = plan.Kind switch
        {
            SolverKind.Direct => DirectSolver.Solve(map, set, choice.Cost, run),
            SolverKind.TunedMoments =>
                DirectSolver.FromSums(new NormalEquations(map, set.Code, [choice.Cache!.Moments!]), choice.Cost, run),
            SolverKind.ConjugateGradients =>
                new ConjugateGradients(map, set, choice.Cost, run).Solve(options.SolverTolerance),
            SolverKind.Streamed => StreamedSolver.Solve(choice, map, run),
            _ => throw new ArgumentOutOfRangeException(nameof(plan), $"The solver {plan.Kind} takes no Nyström map."),
        };
        SolverPlan? fallback = solved.Diverged
            ? SolverPlan.For(choice.Data, map.Rank, options with { Solver = Solver.Direct }, run.Memory)
            : plan.Fallback;
        if (solved.Converged || fallback is null)
            return solved;
        run.Note("The direct solver took over.");
        fallback.RequireMemory();
        return Squared(fallback, choice, map, set, options, run);
    }

    /// <param name="set">All rows.</param>
    /// <param name="loss">A robust one reweights each output on its own.</param>
    /// <param name="byOutput">Whether the solver takes pairs of classes one at a time.</param>
    /// <param name="squared">The solver.</param>
    /// <param name="run">The fit.</param>
    private static SolvedFit UnderLoss(
        TrainingSet set, Loss loss, bool byOutput, Func<TrainingSet, SolvedFit> squared, FitRun run)
    {
        if (loss.IsRobust())
            return SolvedFit.Join([.. set.EachOutput().Select(output => Reweighting.Fit(output, loss, squared, run))]);
        return byOutput && set.IsPairwise ? SolvedFit.Join([.. set.EachOutput().Select(squared)]) : squared(set);
    }
}
