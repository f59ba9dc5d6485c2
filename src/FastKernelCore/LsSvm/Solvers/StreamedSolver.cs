namespace FastKernelCore;

/// <summary>The direct solver in one pass over a source.</summary>
internal static class StreamedSolver
{
    /// <summary>At most this share of the rows is held out, so that the cost suits the whole.</summary>
    private const int RowsPerHeldOut = 5;

    public static SolvedFit Solve(FitChoice choice, NystromMap map, FitRun run)
    {
        TrainingData data = choice.Data;
        NormalEquations sums = SharedSums.Of(data, map, run);
        double cost = (choice.CostSuitsSample ? CostOfWhole(data, sums, run) : null) ?? choice.Cost;
        SolvedFit solved = DirectSolver.FromSums(sums, cost, run);
        Array.ForEach(sums.Groups, group => group.Release());
        return solved;
    }

    /// <summary>The sample's cost suits few rows, so it is chosen again, on sampled rows that are held out of the sums.</summary>
    private static double? CostOfWhole(TrainingData data, NormalEquations sums, FitRun run)
    {
        // A share of the rows that have weight: were all of those held out, nothing would be left to learn from.
        double weighted = (double)data.Rows * data.Set.Count / data.Stream!.Sample.Sample.Rows.Count;
        TrainingSet heldOut = data.Set.Sample((int)Math.Clamp(weighted / RowsPerHeldOut, 1, data.Set.Count), run.Seed);
        if (heldOut.HasOneClass)
            return null;
        double[] costs = CostGrid.For(sums.Map.Packed.Kernel, heldOut, sums.Groups.Sum(group => group.Weight));
        double[] errors = new TuningProblem(heldOut, sums.Map.Rank, null, run, heldOut: true).HeldOutErrors(sums, costs);
        run.Note("The tuning trace is that of a sample; the cost was then chosen on rows held out of the whole.");
        return costs[Array.IndexOf(errors, errors.Min())];
    }
}
