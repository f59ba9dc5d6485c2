namespace FastKernelCore;

/// <summary>An LS-SVM fit from start to end, for rows that are all at hand.</summary>
internal static class InMemoryFit
{
    public static Model Run(RowBatch data, LsSvmOptions options, FitRun run)
    {
        TargetLimits.Require(data, 0);
        SortedDictionary<int, double> totals = [];
        TargetEncoding.Tally(data, totals, run.Workers.Cancellation);
        TargetEncoding encoding = TargetEncoding.Of(data, totals, options);
        Scaler scaler = ScalerFor(options, ColumnMoments.Of(data.Rows));
        TrainingSet set = TargetLimits.Fittable(encoding.Encode(data, scaler, run.Workers.Cancellation));
        if (options.Method == LsSvmMethod.Exact)
            DualSystem.RequireMemory(set);
        else
            LeastSquares.RequireMemory(set, Math.Min(options.Centers ?? 1, set.Count), options);

        var tuner = new Tuner(set, scaler, options, run);
        Setting setting = tuner.Tune();
        (LeastSquares fit, Solution solution) = Solve(setting, set, options, run);
        if (options.Loss != Loss.Squared && encoding.Code is null && tuner.Trace.Count > 0)
        {
            // The outliers misled the first tuning, but the robust fit has now found them.
            tuner = new Tuner(Reweighting.WithoutOutliers(set, solution, fit.Packed, run.Workers), scaler, options, run);
            setting = tuner.Tune();
            (fit, solution) = Solve(setting, set, options, run);
        }

        FitReport report = Report(tuner, setting, fit.Kept, row => set.Numbers[row], run) with
        {
            Method = options.Method == LsSvmMethod.Exact ? "exact" : "fixed-size",
            Rows = data.Rows.Count,
            Rank = options.Method == LsSvmMethod.Exact ? null : fit.Kept.Length,
            Solver = fit.SolverName,
            Iterations = fit.Iterations,
            Converged = fit.Converged,
        };
        run.Report("solving", 1);
        return encoding.Build(setting.Kernel, scaler, setting.Centers.Centers.Gather(fit.Kept), solution, report);
    }

    /// <summary>On its own axes a linear model is the same after any shift, and a shift to the mean keeps its digits.</summary>
    public static Scaler ScalerFor(LsSvmOptions options, ColumnMoments columns) =>
        options.Scaling == Scaling.None && Tuner.UsesAxes(options, columns.Means.Length)
            ? Scaler.Shift(columns.Means)
            : Scaler.Fit(options.Scaling ?? Scaling.Standard, columns);

    /// <summary>What the reports of all fixed-size fits share.</summary>
    public static FitReport Report(Tuner tuner, Setting setting, int[] kept, Func<int, int> rowNumber, FitRun run)
    {
        int[] rows = [.. kept.Select(center => setting.Centers.RowNumbers[center]).Select(row => row < 0 ? -1 : rowNumber(row))];
        int chosen = setting.Centers.Centers.Count;
        if (kept.Length < chosen)
            run.Note($"The {chosen} centers have numerical rank {kept.Length}; the others add nothing and were dropped.");
        return new FitReport
        {
            Method = "fixed-size",
            Selector = tuner.Selector?.Name,
            CenterRows = rows.Any(row => row >= 0) ? [.. rows] : [],
            Rank = kept.Length,
            Cost = setting.Cost,
            Solver = "direct",
            Tuning = [.. tuner.Trace],
            Notes = [.. run.Notes],
        };
    }

    private static (LeastSquares Fit, Solution Solution) Solve(Setting setting, TrainingSet set, LsSvmOptions options, FitRun run)
    {
        using var fit = new LeastSquares(setting, set, options, run);
        return (fit, fit.Solve());
    }
}
