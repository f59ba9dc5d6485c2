namespace FastKernelCore;

/// <summary>Solves for a tuned setting, by the solver and the loss that the options and the sizes call for.</summary>
internal sealed class LeastSquares : IDisposable
{
    private readonly Setting _setting;
    private readonly TrainingSet _set;
    private readonly LsSvmOptions _options;
    private readonly FitRun _run;

    /// <summary>Null for the exact method.</summary>
    private readonly NystromMap? _map;

    private readonly PooledArray _mapMemory;

    private bool _iterates;

    public LeastSquares(Setting setting, TrainingSet set, LsSvmOptions options, FitRun run)
    {
        (_setting, _set, _options, _run) = (setting, set, options, run);
        run.Report("fitting", 0);
        Rows centers = setting.Centers.Centers;
        if (options.Method == LsSvmMethod.FixedSize)
        {
            RequireMemory(set, centers.Count, options);
            if (setting.Groundwork is null)
                _mapMemory = new PooledArray(Guard.ArrayLength(centers.Count, centers.Count));
            _map = setting.Map(run.Workers, _mapMemory.Values);
            _iterates = Iterates(set, _map.Rank, options);
        }
        Kept = _map?.Kept ?? [.. Enumerable.Range(0, centers.Count)];
        Packed = _map?.Packed ?? setting.Kernel.Pack(centers);
    }

    /// <summary>The setting's centers that the solution is over.</summary>
    public int[] Kept { get; }

    public PackedCenters<double> Packed { get; }

    public string SolverName => _iterates ? "cg" : "direct";

    public int? Iterations { get; private set; }

    public bool Converged { get; private set; } = true;

    /// <summary>The doubles in the raw rows, the scaled rows and the targets.</summary>
    public static double HeldValues(TrainingSet set) => 2.0 * set.Rows.Values.Length + set.Targets.Values.Length;

    public static void RequireMemory(TrainingSet set, int centers, LsSvmOptions options)
    {
        double held = HeldValues(set);
        if (!Iterates(set, centers, options))
        {
            NormalEquations.RequireMemory(centers, set.Code, set.Targets.Columns, held);
            return;
        }
        double peak = ConjugateGradients.PeakValues(set, centers) + Solution.PeakValues(centers, set.Outputs) + held;
        MemoryBudget.Require(peak, Math.Pow(centers + 1.0, 2), $"A fit with {centers} centers", "Ask for fewer centers.");
    }

    public Solution Solve()
    {
        if (_options.Loss != Loss.Squared)
            return OutputByOutput(Robust);
        return _set.IsPairwise && (_map is null || _iterates) ? OutputByOutput(Squared) : Squared(_set);
    }

    /// <summary>Ends solving; what was found can still be read.</summary>
    public void Dispose() => _mapMemory.Dispose();

    private static bool Iterates(TrainingSet set, int centers, LsSvmOptions options) => options.Solver == Solver.Automatic
        ? options.Loss == Loss.Squared && ConjugateGradients.IsCheaper(set, centers)
        : options.Solver == Solver.ConjugateGradients;

    private Solution OutputByOutput(Func<TrainingSet, Solution> solve) =>
        Solution.Join(_set.EachOutput().Select(solve), Kept.Length, _set.Outputs);

    private Solution Robust(TrainingSet output)
    {
        (Solution solution, int steps, bool converged) = Reweighting.Fit(output, _options.Loss, Squared, Packed, _run.Workers);
        Record(steps, converged, $"Reweighting had not settled after {steps} steps.");
        return solution;
    }

    private Solution Squared(TrainingSet set)
    {
        if (_map is null)
            return DualSystem.Solve(_setting.Kernel, set, _set, _setting.Cost, _run.Workers);
        if (!_iterates && _setting.Groundwork is { Moments: { } moments } tuned && ReferenceEquals(tuned.Set, set))
            return new NormalEquations(_map, set.Code, [moments]).Solve(_setting.Cost, _run.Workers);
        if (_iterates)
        {
            var solver = new ConjugateGradients(_map, set, _setting.Cost, _run);
            Solution solution = solver.Solve(_options.SolverTolerance);
            bool converged = solver.Residual <= _options.SolverTolerance;
            string shortfall = $"Conjugate gradients stopped after {solver.Steps} steps at the residual " +
                $"{Guard.Text(solver.Residual)}, above the tolerance {Guard.Text(_options.SolverTolerance)}.";
            if (converged || _options.Solver != Solver.Automatic)
            {
                Record(solver.Steps, converged, shortfall);
                return solution;
            }
            _run.Note($"{shortfall} The direct solver took over.");
            _iterates = false;
            NormalEquations.RequireMemory(_map.Rank, set.Code, set.Targets.Columns);
        }
        var refined = new RefinedFit(_map, set, _setting.Cost, _run);
        if (refined.Head() is int head && refined.Solve(head) is { } quick)
            return quick;
        var equations = new NormalEquations(_map, set.Code, set.Targets.Columns);
        equations.Add(set, _run.Workers, share => _run.Report("fitting", share));
        return equations.Solve(_setting.Cost, _run.Workers, share => _run.Report("solving", share));
    }

    private void Record(int steps, bool converged, string shortfall)
    {
        Iterations = Math.Max(Iterations ?? 0, steps);
        Converged &= converged;
        if (!converged)
            _run.Note(shortfall);
    }
}
