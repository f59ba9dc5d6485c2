namespace FastKernelCore;

/// <summary>
/// What takes the search's place where it would overfit: straight warps, each weighed by how much its feature alone
/// explains, and then the papers' tuning.
/// </summary>
internal static class FewRowsChoice
{
    /// <summary>
    /// A feature that explains nothing by itself keeps this much of its variance, since it may matter with others.
    /// </summary>
    private const double MinShare = 0.15;

    private const int FoldCount = 10, MinNestedRows = 4, MaxNestedRows = 400;

    public static FitChoice Choose(TrainingData data, RowUnits units, LsSvmOptions options, FitRun run)
    {
        run.Note("The rows are too few, or too alike, to learn a metric from. "
            + "Each feature was weighed by itself instead.");
        FitChoice choice = Tune(data, options, run);
        bool canNest = units.Keys.Length == data.Set.Count && data.Set.Count is >= MinNestedRows and <= MaxNestedRows;
        if (!choice.WasSearched || !canNest || options.Loss.IsRobust())
            return choice;

        // Nested cross-validation: on so few rows any choice could be luck, so each fold makes them all again.
        int[][] folds = units.Split(data.Set.Classes, FoldCount, run.Seed);
        var heldOut = HeldOut.Of(data.Set, folds, fold => PredictWithout(folds[fold], data, options, run));
        return choice with { HeldOut = heldOut, Optimism = 1 };
    }

    private static Matrix PredictWithout(int[] held, TrainingData data, LsSvmOptions options, FitRun run)
    {
        TrainingSet rest = data.Set.Subset([.. Enumerable.Range(0, data.Set.Count).Except(held)]) with { Groups = [] };
        if (rest.HasOneClass || ColumnMoments.Of(rest.Rows).TotalVariance() == 0)
            return new Matrix(held.Length, rest.Outputs);
        FitChoice choice = Tune(data with { Set = rest, Stream = null }, options, run);
        NystromMap map = RidgedMap.Create(choice.Kernel, choice.Centers.Centers, choice.Jitter, run.Workers);
        var sums = new NormalEquations(map, rest.Code, rest.Targets.Columns);
        sums.Add(choice.Data.Set, run.Workers);
        Rows heldRows = choice.Data.Map.Apply(data.Set.Rows.Gather(held));
        return sums.Solve(choice.Cost, run.Workers).Outputs(map.Packed, heldRows, run.Workers);
    }

    private static FitChoice Tune(TrainingData data, LsSvmOptions options, FitRun run)
    {
        TrainingSet set = data.Set.Sample(ColumnGrid.MaxRows, run.Seed);
        return Tuner.Choose(data.Under(WeighedMap(set, run.Workers)), options, run);
    }

    private static FeatureMap WeighedMap(TrainingSet set, Workers workers)
    {
        (ColumnGrid[] grids, double[] medians) = ColumnGrid.Of(set.Rows, segments: 1, workers);
        if (grids.Length == 0)
            return Scaler.Fit(Scaling.Standard, set.Rows);
        Geometry bare = Moves.Bare(grids);
        static double DeviationOf(ColumnGrid grid) => (grid.Knots[1] - grid.Knots[0]) / grid.Rises[0];
        double[] deviations = [.. bare.Warps.Select(warp => DeviationOf(warp.Grid))];
        double[] units = CommonUnit.Of(deviations, set.Count);
        WarpShape Weighed(WarpShape warp, int j)
        {
            double factor = Math.Sqrt(MinShare + Explained(set, warp.Grid)) * deviations[j] / units[j];
            return warp with { Width = Math.Log(Rounded.Relative(factor)) };
        }

        Geometry weighed = bare with { Warps = [.. bare.Warps.Select(Weighed)] };
        return weighed.ToMap(medians).Standardised(set.Rows).Map;
    }

    /// <summary>
    /// The share of a feature's variance that the classes, or a line in the first target, explain; less that of luck.
    /// </summary>
    private static double Explained(TrainingSet set, ColumnGrid grid)
    {
        double[] values = CodedColumn.Of(grid.Knots, set.Rows.Column(grid.Column)).Fractions;
        set.SubtractMeans(new Matrix(values, set.Count, 1));
        double total = set.TotalWeight;
        double Mean(IEnumerable<int> rows, Func<int, double> value) => rows.Sum(i => set.Weight(i) / total * value(i));

        IEnumerable<int> all = Enumerable.Range(0, set.Count);
        double explained;
        int degreesOfFreedom;
        if (set.Classes is { } classes)
        {
            int[][] byClass = Folds.ByClass([.. all], classes);
            explained = byClass.Sum(rows => Math.Pow(Mean(rows, i => values[i]), 2) / Mean(rows, _ => 1));
            degreesOfFreedom = byClass.Length - 1;
        }
        else
        {
            explained = Math.Pow(Mean(all, i => values[i] * set.Targets[i, 0]), 2) / set.TargetVariances()[0];
            degreesOfFreedom = 1;
        }
        double share = explained / Mean(all, i => values[i] * values[i]) - (double)degreesOfFreedom / set.Count;

        // A constant target gives NaN, which counts as nothing.
        return share > 0 ? Math.Min(share, 1) : 0;
    }
}
