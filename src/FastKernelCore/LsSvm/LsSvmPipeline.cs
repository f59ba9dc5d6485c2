namespace FastKernelCore;

/// <summary>Every LS-SVM fit: rows → prepare → choose → plan → solve → model. Each stage hands the next a plain value.</summary>
internal static class LsSvmPipeline
{
    public static Model Fit(RowBatch rows, LsSvmOptions options, CancellationToken cancellation)
    {
        var run = new FitRun(options, cancellation);
        return Fit(Preparation.Of(rows, options, run), options, run);
    }

    public static Model Fit(IRowSource source, bool classify, LsSvmOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (options.Method == LsSvmMethod.Exact || options.Loss != Loss.Squared || options.Solver == Solver.ConjugateGradients)
        {
            throw new NotSupportedException(
                "A streamed fit is fixed-size, with the squared loss and the direct solver; the others need all rows in memory.");
        }
        if (!options.Weights.IsEmpty)
            throw new ArgumentException("A source gives its row weights in its batches.", nameof(options));
        var run = new FitRun(options, cancellation);
        return Fit(Preparation.Of(source, classify, options, run), options with { Solver = Solver.Direct }, run);
    }

    /// <summary>The last two stages, for statistics: their model has made the choices, and their rows are summed already.</summary>
    public static Model Fit(Model template, TargetEncoding encoding, NormalEquations sums, long rows, double cost, FitRun run)
    {
        SolvedFit solved = DirectSolver.FromSums(sums, cost, run);
        var report = new FitReport { Method = "fixed-size", Rows = rows, Selector = template.Report.Selector };
        return ModelOf(encoding, template.Pipeline.Scaler, solved, report).Copy<Model>(template.Schema);
    }

    private static Model Fit(TrainingData data, LsSvmOptions options, FitRun run)
    {
        // What cannot be solved is refused before it is tuned.
        SolverPlan.For(data, (int)Math.Min(options.Centers ?? 1, data.Rows), options).RequireMemory();
        FitChoice choice = Tuner.Choose(data, options, run);
        SolvedFit solved = Solving.Run(choice, options, run);
        if (options.Loss != Loss.Squared && data.Encoding.Code is null && choice.Trace.Count > 0)
        {
            // The outliers misled the first tuning, but the robust fit has now found them.
            TrainingSet calmer = Reweighting.WithoutOutliers(choice.Data.Set, solved, run.Workers);
            choice = Tuner.Choose(choice.Data with { Set = calmer }, options, run) with { Data = choice.Data };
            solved = Solving.Run(choice, options, run);
        }
        FitReport report = Report(choice, solved, options, run);
        run.Report("solving", 1);
        return ModelOf(choice.Data.Encoding, choice.Data.Map, solved, report);
    }

    private static FitReport Report(FitChoice choice, SolvedFit solved, LsSvmOptions options, FitRun run)
    {
        int[] rows = [.. solved.Kept
            .Select(center => choice.Centers.RowNumbers[center]).Select(row => row < 0 ? -1 : choice.Data.RowNumber(row))];
        int chosen = choice.Centers.Centers.Count;
        if (rows.Length < chosen)
            run.Note($"The {chosen} centers have numerical rank {rows.Length}; the others add nothing and were dropped.");
        return new FitReport
        {
            Method = options.Method == LsSvmMethod.Exact ? "exact" : "fixed-size",
            Rows = choice.Data.Rows,
            Selector = choice.Selector,
            CenterRows = rows.Any(row => row >= 0) ? [.. rows] : [],
            Tuning = [.. choice.Trace],
            Notes = [.. run.Notes],
        };
    }

    private static Model ModelOf(TargetEncoding encoding, Scaler map, SolvedFit solved, FitReport report) =>
        encoding.Build(solved.Kernel, map, solved.Centers, solved.Solution, report with
        {
            Rank = solved.Solver == SolverKind.Dual ? null : solved.Kept.Length,
            Cost = solved.Cost,
            Solver = solved.Solver == SolverKind.ConjugateGradients ? "cg" : "direct",
            Iterations = solved.Iterations,
            Converged = solved.Converged,
        });
}
