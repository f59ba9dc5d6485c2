namespace FastKernelCore;

/// <summary>Rows with the outputs of models that did not see them.</summary>
/// <param name="Set">The rows' answers and weights; its features are of no further use.</param>
/// <param name="Outputs">One row for each, under the set's own code.</param>
internal sealed record HeldOut(TrainingSet Set, Matrix Outputs)
{
    private const int MostRows = 30_000, EnoughHeldOut = 3000, MostCenters = 1500;

    /// <summary>The arithmetic that all folds' solves may take: about half a second.</summary>
    private const double SolveBudget = 2e10;

    /// <summary>Disjoint rows of one set, one part after another.</summary>
    public static HeldOut Join(TrainingSet all, IEnumerable<int[]> rows, IEnumerable<Matrix> outputs)
    {
        int[] joined = [.. rows.SelectMany(part => part)];
        return new(all.Subset(joined), new Matrix([.. outputs.SelectMany(part => part.Values)], joined.Length, all.Outputs));
    }

    /// <summary>Cross-validates a choice: each fold's moments are subtracted from those of all rows.</summary>
    /// <param name="choice">What to validate.</param>
    /// <param name="weights">What the rows of its set weigh in the fit: their own weights, or those of a robust loss.</param>
    /// <param name="run">The fit.</param>
    public static HeldOut Of(FitChoice choice, double[] weights, FitRun run)
    {
        TrainingSet all = choice.Data.Set;
        Rows centers = choice.Centers.Centers;
        int most = CentersFor(choice, run);
        if (most < centers.Count)
        {
            choice = choice with { Cache = null };
            centers = centers.Gather(new SeededRandom(run.Seed).Sample(centers.Count, most));
        }
        using var memory = run.Workers.Rent(choice.Cache is null ? Guard.ArrayLength(most, most) : 0);
        NystromMap map = choice.Cache?.Map ?? RidgedMap.Create(choice.Kernel, centers, choice.Jitter, run.Workers, memory.Values);
        Moments? summed = weights.AsSpan().SequenceEqual(all.Weights) ? choice.Cache?.Moments : null;
        int[] rows = summed is not null ? [.. Enumerable.Range(0, all.Count)]
            : [.. Folds.Sample(all.Count, all.Classes, MostRows, run.Seed).Union(choice.Unseen ?? []).Order()];
        TrainingSet weighted = all with { Weights = weights },
            sample = rows.Length == all.Count ? weighted : weighted.Subset(rows);
        var total = summed is null
            ? NormalEquations.Pooled(map, all.Code, all.Targets.Columns, run.Memory.Arena)
            : new(map, all.Code, [summed]);
        if (summed is null)
            total.Add(sample, run.Workers);

        int[][] folds = choice.Unseen is { } unseen ? [unseen] : FoldsOf(sample, rows, total, run.Seed);
        HeldOut validated = Join(all, folds, folds.Select((fold, i) =>
        {
            run.Report("validating", (double)i / folds.Length);
            TrainingSet held = weighted.Subset(fold);
            var rest = NormalEquations.Pooled(map, all.Code, all.Targets.Columns, run.Memory.Arena);
            rest.Add(held, run.Workers);
            foreach ((Moments own, Moments whole) in rest.Groups.Zip(total.Groups))
                own.SubtractFrom(whole);
            Matrix outputs = rest.Groups.Sum(group => group.Weight) > 1e-12 * sample.TotalWeight
                ? rest.Solve(choice.Cost, run.Workers).Outputs(map.Packed, held.Rows, run.Workers)
                : new Matrix(fold.Length, all.Outputs);
            Array.ForEach(rest.Groups, group => group.Release());
            return outputs;
        }));
        if (summed is null)
            Array.ForEach(total.Groups, group => group.Release());
        return validated;
    }

    /// <summary>As many of the centers as are quick and fit in memory: the sums are held twice, as in statistics.</summary>
    private static int CentersFor(FitChoice choice, FitRun run)
    {
        TrainingSet set = choice.Data.Set;
        int count = choice.Centers.Centers.Count;
        double others = 3.0 * set.Rows.Values.Length + 4.0 * Math.Min(set.Count, MostRows) * set.Outputs;
        (double, double) Need(int centers) => (
            SolverPlan.ForStatistics(centers, set.Code, set.Targets.Columns, run.Memory).PeakValues + others
                + (choice.Cache is not null && centers < count ? 2.0 * count * count : 0),
            0);

        int wanted = choice.Cache is null && choice.Kernel.Kind != KernelKind.Linear ? Math.Min(count, MostCenters) : count;
        if (run.Memory.Fits(Need(wanted).Item1))
            return wanted;
        int fitting = Math.Max(run.Memory.Largest(wanted, Need), Math.Min(wanted, 100));
        if (fitting < wanted)
            run.NoteShortMemory($"Validation and calibration used {fitting} of the {count} centers");
        return fitting;
    }

    /// <summary>The first of ten folds, as many as are needed and quick.</summary>
    private static int[][] FoldsOf(TrainingSet sample, int[] rows, NormalEquations total, int seed)
    {
        double solve = (total.Groups.Length > 1 ? sample.Outputs : 1) * Math.Pow(total.Map.Rank, 3) / 3;
        int count = solve > SolveBudget / 3 ? 5 : 10;
        int judged = (int)Math.Clamp(
            Math.Min(SolveBudget / solve, Math.Ceiling((double)count * EnoughHeldOut / sample.Count)), 1, count);
        return [.. Folds.ByClass([.. Enumerable.Range(0, sample.Count)], RowUnits.Of(sample).Deal(sample.Classes, count, seed))
            .Take(judged).Select(fold => Array.ConvertAll(fold, row => rows[row]))];
    }
}
