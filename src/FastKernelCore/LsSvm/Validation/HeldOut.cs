namespace FastKernelCore;

/// <summary>Rows with the outputs of models that did not see them.</summary>
/// <param name="Set">The rows' answers and weights; its features are of no further use.</param>
/// <param name="Outputs">One row for each, under the set's own code.</param>
internal sealed record HeldOut(TrainingSet Set, Matrix Outputs)
{
    private const int MaxRows = 30_000, EnoughHeldOut = 3000, MaxCenters = 1500;

    /// <summary>The arithmetic that all folds' solves may take: about half a second.</summary>
    private const double SolveBudget = 2e10;

    /// <summary>Cross-validates on some disjoint folds of a set. The rows come fold after fold.</summary>
    /// <param name="set">All rows.</param>
    /// <param name="folds">Each one's rows.</param>
    /// <param name="predict">Given a fold's number: its rows' outputs, by a model that did not see them.</param>
    public static HeldOut Of(TrainingSet set, int[][] folds, Func<int, Matrix> predict)
    {
        int[] rows = [.. folds.SelectMany(fold => fold)];
        var outputs = new Matrix(rows.Length, set.Outputs);
        int top = 0;
        for (int fold = 0; fold < folds.Length; fold++)
        {
            outputs.Set(top, 0, predict(fold));
            top += folds[fold].Length;
        }
        return new HeldOut(set.Subset(rows), outputs);
    }

    /// <summary>Cross-validates a choice: each fold's moments are subtracted from those of all rows.</summary>
    /// <param name="choice">What to validate.</param>
    /// <param name="weights">What its rows weigh in the fit: their own weights, or those of a robust loss.</param>
    /// <param name="run">The fit.</param>
    public static HeldOut Of(FitChoice choice, double[] weights, FitRun run)
    {
        TrainingSet all = choice.Data.Set;
        Rows centers = choice.Centers.Centers;
        TuningCache? cache = choice.Cache;
        int count = CentersFor(choice, run);
        if (count < centers.Count)
        {
            cache = null;
            centers = centers.Gather(new SeededRandom(run.Seed).Sample(centers.Count, count));
        }
        using var memory = run.Workers.Rent(cache is null ? Guard.ArrayLength(count, count) : 0);
        NystromMap map = cache?.Map
            ?? RidgedMap.Create(choice.Kernel, centers, choice.Jitter, run.Workers, memory.Values);

        // Tuning may have summed every row already. If not, a sample is summed here.
        Moments? summed = weights.AsSpan().SequenceEqual(all.Weights) ? cache?.Moments : null;
        int[] rows = summed is null
            ? [.. Folds.Sample(all.Count, all.Classes, MaxRows, run.Seed).Union(choice.Unseen ?? []).Order()]
            : [.. Enumerable.Range(0, all.Count)];
        TrainingSet weighted = all with { Weights = weights };
        TrainingSet sample = rows.Length == all.Count ? weighted : weighted.Subset(rows);
        NormalEquations total = summed is null ? SumsOf(sample, map, run) : new(map, all.Code, [summed]);

        int[][] folds = choice.Unseen is { } unseen ? [unseen] : FoldsOf(sample, rows, total, run.Seed);
        HeldOut validated = Of(all, folds, fold =>
        {
            run.Report("validating", (double)fold / folds.Length);
            return PredictWithout(weighted.Subset(folds[fold]), total, choice.Cost, run);
        });
        if (summed is null)
            total.Release();
        return validated;
    }

    private static NormalEquations SumsOf(TrainingSet set, NystromMap map, FitRun run)
    {
        var sums = NormalEquations.Pooled(map, set.Code, set.Targets.Columns, run.Memory.Arena);
        sums.Add(set, run.Workers);
        return sums;
    }

    /// <summary>The outputs of some rows, from sums that contain them, with those rows taken out.</summary>
    private static Matrix PredictWithout(TrainingSet held, NormalEquations total, double cost, FitRun run)
    {
        NormalEquations rest = SumsOf(held, total.Map, run);
        foreach ((Moments own, Moments whole) in rest.Groups.Zip(total.Groups))
            own.SubtractFrom(whole);
        Matrix outputs = rest.Weight > 1e-12 * total.Weight
            ? rest.Solve(cost, run.Workers).Outputs(total.Map.Packed, held.Rows, run.Workers)
            : new Matrix(held.Count, held.Outputs);
        rest.Release();
        return outputs;
    }

    /// <summary>As many of the centers as are quick and fit in memory, where the sums are held twice.</summary>
    private static int CentersFor(FitChoice choice, FitRun run)
    {
        const int MinCenters = 100;
        TrainingSet set = choice.Data.Set;
        int count = choice.Centers.Centers.Count;
        double rowValues = 3.0 * set.Rows.Values.Length + 4.0 * Math.Min(set.Count, MaxRows) * set.Outputs;
        double Need(int centers)
        {
            double sums = SolverPlan.ForStatistics(centers, set.Code, set.Targets.Columns, run.Memory).PeakValues;
            double idleCache = choice.Cache is not null && centers < count ? 2.0 * count * count : 0;
            return sums + rowValues + idleCache;
        }

        bool keepsAll = choice.Cache is not null || choice.Kernel.Kind == KernelKind.Linear;
        int wanted = keepsAll ? count : Math.Min(count, MaxCenters);
        if (run.Memory.Fits(Need(wanted)))
            return wanted;
        int fitting = Math.Max(run.Memory.Largest(wanted, centers => (Need(centers), 0)), Math.Min(wanted, MinCenters));
        if (fitting < wanted)
            run.NoteShortMemory($"Validation and calibration used {fitting} of the {count} centers");
        return fitting;
    }

    /// <summary>The first of ten folds, or of five if solves are slow: as many as are needed and quick.</summary>
    private static int[][] FoldsOf(TrainingSet sample, int[] rows, NormalEquations total, int seed)
    {
        int solves = total.Groups.Length > 1 ? sample.Outputs : 1;
        double flops = solves * Math.Pow(total.Map.Rank, 3) / 3;
        int count = flops > SolveBudget / 3 ? 5 : 10;
        double needed = Math.Ceiling((double)count * EnoughHeldOut / sample.Count);
        int used = (int)Math.Clamp(Math.Min(SolveBudget / flops, needed), 1, count);
        int[][] folds = RowUnits.Of(sample).Split(sample.Classes, count, seed);
        return [.. folds.Take(used).Select(fold => Array.ConvertAll(fold, row => rows[row]))];
    }
}
