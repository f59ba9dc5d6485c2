namespace FastKernelCore;

/// <summary>
/// The form that cannot overfit: straight warps, each weighed by how much its feature alone explains, and the papers' tuning
/// there.
/// </summary>
internal static class FewRowsChoice
{
    /// <summary>
    /// A feature that explains nothing by itself keeps this much of its variance, since it may matter with others.
    /// </summary>
    private const double LeastShare = 0.15;

    private const int FoldCount = 10, MostNestedRows = 400;

    public static FitChoice Choose(TrainingData data, RowUnits units, LsSvmOptions options, FitRun run)
    {
        run.Note("The rows are too few, or too alike, to learn a metric from. Each feature was weighed by itself instead.");
        FitChoice choice = Tuned(data, options, run);
        bool nests = units.Keys.Length == data.Set.Count && data.Set.Count is >= 4 and <= MostNestedRows;
        if (!choice.WasSearched || !nests || options.Loss != Loss.Squared)
            return choice;

        // Every choice is made again without each fold, since on so few rows any of them could be luck.
        int[] all = [.. Enumerable.Range(0, data.Set.Count)];
        int[][] folds = Folds.ByClass(all, units.Deal(data.Set.Classes, FoldCount, run.Seed));
        IEnumerable<Matrix> outputs = folds.Select(fold =>
        {
            TrainingData rest = data with { Set = data.Set.Subset([.. all.Except(fold)]) with { Groups = [] }, Stream = null };
            if (rest.Set.HasOneClass || ColumnMoments.Of(rest.Set.Rows).TotalVariance() == 0)
                return new Matrix(fold.Length, data.Set.Outputs);
            FitChoice own = Tuned(rest, options, run);
            var sums = new NormalEquations(
                RidgedMap.Create(own.Kernel, own.Centers.Centers, own.Jitter, run.Workers),
                rest.Set.Code, rest.Set.Targets.Columns);
            sums.Add(own.Data.Set, run.Workers);
            return sums.Solve(own.Cost, run.Workers)
                .Outputs(sums.Map.Packed, own.Data.Map.Apply(data.Set.Rows.Gather(fold)), run.Workers);
        });
        return choice with { HeldOut = HeldOut.Of(data.Set, folds, outputs.ElementAt), Optimism = 1 };
    }

    private static FitChoice Tuned(TrainingData data, LsSvmOptions options, FitRun run)
    {
        TrainingSet set = data.Set.Sample(ColumnGrid.MostRows, run.Seed);
        (ColumnGrid[] grids, double[] medians) = ColumnGrid.Of(set.Rows, 1, run.Workers);
        if (grids.Length == 0)
            return Tuner.Choose(data.Under(Scaler.Fit(Scaling.Standard, set.Rows)), options, run);
        Geometry bare = Moves.Bare(grids);
        double[] deviations = [.. bare.Warps.Select(warp => (warp.Grid.Knots[1] - warp.Grid.Knots[0]) / warp.Grid.Rises[0])];
        double[] units = CommonUnit.Of(deviations, set.Count);
        WarpShape[] warps = [.. bare.Warps.Select((warp, j) => warp with
        {
            Width = Math.Log(Rounded.Relative(Math.Sqrt(LeastShare + Explained(set, warp.Grid)) * deviations[j] / units[j])),
        })];
        return Tuner.Choose(data.Under((bare with { Warps = warps }).ToMap(medians).Standardised(set.Rows).Map), options, run);
    }

    /// <summary>
    /// The share of a feature's variance that the classes, or a line in the first target, explain; less what luck would.
    /// </summary>
    private static double Explained(TrainingSet set, ColumnGrid grid)
    {
        var values = new Matrix(CodedColumn.Of(grid, set.Rows.Column(grid.Column)).Fractions, set.Count, 1);
        set.SubtractMeans(values);
        IEnumerable<int> rows = Enumerable.Range(0, set.Count);
        double total = set.TotalWeight, variance = rows.Sum(i => set.Weight(i) / total * values[i, 0] * values[i, 0]);
        double[] parts = set.Classes is { } classes
            ? [.. rows.GroupBy(i => classes[i], (_, own) =>
                Math.Pow(own.Sum(i => set.Weight(i) / total * values[i, 0]), 2) / own.Sum(i => set.Weight(i) / total))]
            : [Math.Pow(rows.Sum(i => set.Weight(i) / total * values[i, 0] * set.Targets[i, 0]), 2) / set.TargetVariances()[0],
                0];
        return parts.Sum() / variance - (parts.Length - 1.0) / set.Count is > 0 and double share ? Math.Min(share, 1) : 0;
    }
}
