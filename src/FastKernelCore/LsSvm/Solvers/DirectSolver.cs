namespace FastKernelCore;

/// <summary>The fixed-size system by its normal equations.</summary>
internal static class DirectSolver
{
    /// <summary>Whitens late where that is faster and keeps the answer, and otherwise in full.</summary>
    public static SolvedFit Solve(NystromMap map, TrainingSet set, double cost, FitRun run)
    {
        var refined = new RefinedFit(map, set, cost, run);
        if (refined.Head() is int head && refined.Solve(head) is { } quick)
            return SolvedFit.Of(SolverKind.Direct, map, cost, quick);
        var equations = NormalEquations.Pooled(map, set.Code, set.Targets.Columns, run.Memory.Arena);
        equations.Add(set, run.Workers, share => run.Report("fitting", share));
        SolvedFit solved = FromSums(equations, cost, run);
        equations.Release();
        return solved;
    }

    public static SolvedFit FromSums(NormalEquations sums, double cost, FitRun run)
    {
        Solution solution = sums.Solve(cost, run.Workers, share => run.Report("solving", share));
        return SolvedFit.Of(SolverKind.Direct, sums.Map, cost, solution);
    }
}
