namespace FastKernelCore;

/// <summary>The direct solver in one pass over a source.</summary>
internal static class StreamedSolver
{
    /// <summary>At most one row in this many is held out, so that the cost suits the whole.</summary>
    private const int RowsPerHeldOut = 5;

    public static SolvedFit Solve(FitChoice choice, NystromMap map, FitRun run)
    {
        TrainingData data = choice.Data;
        NormalEquations sums = SharedSums.Of(data, map, run);
        double? retuned = choice.CostSuitsSample ? CostOfWhole(data, sums, run) : null;
        SolvedFit solved = DirectSolver.FromSums(sums, retuned ?? choice.Cost, run);
        sums.Release();
        return solved;
    }

    /// <summary>The sample's cost suits few rows, so it is chosen again, on rows held out of the sums.</summary>
    private static double? CostOfWhole(TrainingData data, NormalEquations sums, FitRun run)
    {
        // A share of the rows that have weight: were all of those held out, nothing would be left to learn from.
        double weighted = (double)data.Rows * data.Set.Count / data.Stream!.Sample.Sample.Rows.Count;
        TrainingSet heldOut = data.Set.Sample((int)Math.Clamp(weighted / RowsPerHeldOut, 1, data.Set.Count), run.Seed);
        if (heldOut.HasOneClass)
            return null;
        double[] costs = CostGrid.For(sums.Map.Packed.Kernel, heldOut, sums.Weight);
        var problem = new TuningProblem(heldOut, sums.Map.Rank, folds: null, run, heldOut: true);
        double[] errors = problem.HeldOutErrors(sums, costs);
        run.Note("The tuning trace is that of a sample; the cost was then chosen on rows held out of the whole.");
        return costs[Array.IndexOf(errors, errors.Min())];
    }
}
