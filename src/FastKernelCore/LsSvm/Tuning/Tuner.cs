namespace FastKernelCore;

/// <summary>The "choose" stage of the papers' method: finds sigma, cost and the number of centers.</summary>
internal sealed class Tuner
{
    /// <summary>Sigma stays within 2 to this power of its default, either way.</summary>
    private const double SigmaOctaves = 12;

    /// <summary>Twice the centers must cut the error by this share to be worth twice the scoring time.</summary>
    private const double WorthDoubling = 0.02;

    /// <summary>A smaller share of duplicate rows cannot sway a mean error.</summary>
    private const double HarmlessDuplicates = 0.03;

    private const int FewRows = 50;
    private const int GroupFolds = 5;
    private const int RowsPerClassCenter = 100;
    private const int AnnealingEvaluations = 90;
    private const int SimplexEvaluations = 70;
    private const int AnnealingFolds = 10;

    private static readonly int[] Ladder = [125, 250, 500, 1000, 2000];

    private readonly TrainingData _data;
    private readonly TrainingSet _set;
    private readonly LsSvmOptions _options;
    private readonly FitRun _run;
    private readonly Kernel _start;
    private readonly TuningBudget _budget;

    /// <summary>Null for the exact method, and for a linear kernel on its own axes.</summary>
    private readonly Selector? _selector;

    private readonly TuningLog _log = new();

    private Tuner(TrainingData data, LsSvmOptions options, FitRun run)
    {
        _data = data;
        _set = data.Set;
        _options = options;
        _run = run;
        _start = options.KernelFor(data.Set.Rows);
        _budget = new TuningBudget(run.Memory);
        _selector = options.Method == LsSvmMethod.Exact || UsesAxes ? null : options.Selector ?? Selectors.KMeans();
    }

    private bool UsesAxes => _options.UsesAxes(_set.Rows.Columns);

    private bool TunesSigma => _options.Kernel is null && _start.Sigma is not null;

    /// <summary>
    /// Beyond this many centers, sigma and cost are tuned on fewer. A solve for every fold of every pair is slow.
    /// </summary>
    /// <remarks>A linear kernel keeps all its axes: leaving one out would hide a feature.</remarks>
    private int MaxTuningCenters(int centers)
    {
        if (UsesAxes)
            return _set.Rows.Columns;
        int wanted = Math.Min(centers, _set.IsPairwise && FoldCount is not null ? 500 : 1500);
        int fitting = _budget.Centers(_set, wanted, FoldCount);
        if (fitting < wanted)
            _run.NoteShortMemory($"Tuning was held to {fitting} centers");
        return fitting;
    }

    /// <summary>Null for leave-one-out.</summary>
    private int? FoldCount => _options switch
    {
        { Folds: int given } => given,
        { Search: TuningSearch.Annealing } => AnnealingFolds,
        _ => _set.Groups.Length > 0 ? GroupFolds : null,
    };

    public static FitChoice Choose(TrainingData data, LsSvmOptions options, FitRun run)
    {
        var tuner = new Tuner(data, options, run);
        TunedParameters best = tuner.Tune();
        return new FitChoice(data, best.Kernel, best.Cost, best.Centers)
        {
            Selector = tuner._selector?.Name,
            Trace = tuner._log.Steps,
            WasSearched = best.Error is not null,
            Cache = best.Cache,
            Jitter = options.Jitter,
            CostSuitsSample = options is { Cost: null, MaxCost: null },
            Optimism = tuner._log.Optimism(),
        };
    }

    private TunedParameters Tune()
    {
        if (_options.Centers is null && _selector is { FixesCount: false })
            return ClimbLadder();

        CenterSet centers = Select(_start, _options.Centers);
        SolverPlan.For(_data, centers.Centers.Count, _options, _run.Memory).RequireMemory();
        if (!TunesSigma && _options.Cost is double cost)
            return new TunedParameters(_start, cost, centers, Error: null);
        CenterSet tuned = CentersToTune(centers);
        TunedParameters best = Search(ProblemFor(tuned), tuned, near: null);
        if (TunesSigma && _selector is { UsesKernel: true })
        {
            Release(best);
            centers = Select(best.Kernel, _options.Centers);
            tuned = CentersToTune(centers);
            best = Search(ProblemFor(tuned), tuned, best);
        }
        if (centers.Centers.Count == tuned.Centers.Count)
            return best;
        Release(best);
        return best with { Centers = centers, Cache = null };
    }

    private TunedParameters ClimbLadder()
    {
        int most = _data.Stream is null ? Ladder[^1] : Preparation.MaxStreamedCenters;
        IEnumerable<int> allowed = Ladder.Where(count => count <= most);
        int[] counts = [.. allowed.Select(count => Math.Min(count, _set.Count)).Distinct()];
        int sizedFor = Math.Min(Ladder[^2], _set.Count);
        TuningProblem problem = Noted(new TuningProblem(WithoutDuplicates(), sizedFor, FoldCount, _run));
        TunedParameters? best = null;
        foreach (int count in counts)
        {
            double tuning = _budget.PeakValues(_set, sizedFor, count, FoldCount);
            var plan = SolverPlan.For(_data, count, _options, _run.Memory);
            if (best is not null && !(plan.FitsInMemory && _run.Memory.Fits(tuning)))
            {
                _run.Note($"{count} centers might do better, but would not fit in memory.");
                return best;
            }
            TunedParameters next = Search(problem, Select(best?.Kernel ?? _start, count), best);
            if (best is not null && !IsWorthDoubling(best.Error!.Value, next.Error!.Value))
            {
                Release(next);
                return best;
            }
            Release(best);
            best = next;
        }
        if (counts[^1] < _set.Count)
        {
            _run.Note(
                $"The error was still falling at {counts[^1]} centers, the most that are tried by default; "
                + "more may do better.");
        }
        return best!;
    }

    private bool IsWorthDoubling(double error, double nextError)
    {
        double oneRow = _set.Code is null ? 0 : 1.0 / _set.Count;
        return error - nextError > Math.Max(WorthDoubling * error, oneRow);
    }

    private void Release(TunedParameters? beaten) => beaten?.Cache?.Release(_run.Memory.Arena);

    private CenterSet Select(Kernel kernel, int? count)
    {
        _run.Report("selecting centers", 0);
        if (_selector is not null)
        {
            // Clustering each class alone gives rare classes centers, but the mean of a few rows of one class would
            // leak their label into their own validation.
            int[]? classes = _selector.AveragesRows && _set.Count / RowsPerClassCenter < count ? null : _set.Classes;
            int? most = count > _set.Count ? _set.Count : count;
            return _selector.Select(new(_set.Rows, kernel, most, _data.Map, _run) { Classes = classes });
        }
        if (_options.Method == LsSvmMethod.Exact)
            return CenterSet.All(_set.Rows);
        int features = _set.Rows.Columns;
        return new CenterSet(Matrices.Identity(features).AsRows(), [.. Enumerable.Repeat(-1, features)]);
    }

    private TuningProblem ProblemFor(CenterSet centers) =>
        Noted(new TuningProblem(WithoutDuplicates(), centers.Centers.Count, FoldCount, _run));

    /// <summary>A row that is left out must take its copies along, so they become one row.</summary>
    private TrainingSet WithoutDuplicates()
    {
        var units = RowUnits.Of(_set);
        bool hasMany = _set.Groups.Length == 0 && units.Count < (1 - HarmlessDuplicates) * _set.Count;
        return hasMany ? units.Merge(_set) : _set;
    }

    private TuningProblem Noted(TuningProblem problem)
    {
        if (problem.Description is not null)
            _run.Note(problem.Description);
        return problem;
    }

    private CenterSet CentersToTune(CenterSet centers)
    {
        int count = centers.Centers.Count;
        int most = MaxTuningCenters(count);
        if (count <= most)
            return centers;
        _run.Note($"Tuning used {most} of the {count} centers.");
        return CenterSet.OfRows(centers.Centers, new SeededRandom(_run.Seed).Sample(count, most));
    }

    /// <summary>
    /// The best sigma and cost for some centers; the path search stays close to an earlier result if there is one.
    /// </summary>
    private TunedParameters Search(TuningProblem problem, CenterSet centers, TunedParameters? near)
    {
        double[] costs = _options.Cost is double given ? [given] : CostGrid.For(_start, _set, _set.TotalWeight);
        if (_options.MaxCost is double most)
            costs = [.. costs.Where(cost => cost < most), most];
        bool anneals = _options.Search == TuningSearch.Annealing && (TunesSigma || costs.Length > 1);
        int expected = ExpectedEvaluations(anneals, near);
        bool countsCenters = _options.Centers is null && _selector is not null;
        string stage = countsCenters ? $"tuning {centers.Centers.Count} centers" : "tuning";

        int tried = 0;
        TunedParameters? best = null;
        double Try(double octaves, double[] at)
        {
            _run.Report(stage, (double)tried / expected);
            tried++;
            TunedParameters next = Evaluate(problem, centers, octaves, at);
            if (best is null || next.Error < best.Error)
            {
                Release(best);
                best = next;
            }
            else
            {
                Release(next);
            }
            return next.Error!.Value;
        }

        double AtOctaves(double octaves) => Try(octaves, costs);
        double AtHalfOctaves(double halves) => Try(halves / 2, costs);

        if (anneals)
            Anneal(Try, costs);
        else if (!TunesSigma)
            AtOctaves(0);
        else if (near is null)
            LineSearch.Minimize(AtOctaves, first: -2, points: 4, SigmaOctaves, resolution: 0.25, reachIfFlat: 5);
        else
            LineSearch.Minimize(AtHalfOctaves, HalfOctaves(near) - 1, points: 2, 2 * SigmaOctaves, resolution: 1);
        return best!;
    }

    /// <summary>For the progress reports alone.</summary>
    private int ExpectedEvaluations(bool anneals, TunedParameters? near)
    {
        if (anneals)
            return AnnealingEvaluations + SimplexEvaluations;
        if (!TunesSigma)
            return 1;
        return near is null ? 9 : 4;
    }

    /// <summary>Validates one sigma at some costs, logs them all, and returns the best.</summary>
    private TunedParameters Evaluate(TuningProblem problem, CenterSet centers, double octaves, double[] costs)
    {
        int count = centers.Centers.Count;
        Kernel kernel = TunesSigma ? Kernel.Radial(_start.Kind, _start.Sigma!.Value * Math.Pow(2, octaves)) : _start;
        double[] memory = _run.Memory.Arena.Rent(Guard.ArrayLength(count, count));
        NystromMap map = RidgedMap.Create(kernel, centers.Centers, _options.Jitter, _run.Workers, memory);
        (Matrix byPart, TuningCache cache) = problem.Errors(map, costs);
        double[] errors = ValidationError.Means(byPart);
        for (int c = 0; c < costs.Length; c++)
            _log.Add(new TuningStep(count, kernel.Sigma, costs[c], errors[c]), byPart.Row(c)[1..].ToArray());

        double[] penalized = [.. errors.Select((error, c) => WithPrior(error, octaves, costs[c]))];
        double least = penalized.Min();
        return new TunedParameters(kernel, costs[Array.IndexOf(penalized, least)], centers, least) { Cache = cache };
    }

    /// <summary>
    /// On a handful of rows some extreme setting always validates well by luck, so a setting must pay for its distance
    /// from the default sigma and a cost of 1.
    /// </summary>
    private double WithPrior(double error, double octaves, double cost)
    {
        if (_set.Count >= FewRows || !TunesSigma)
            return error;
        double decades = Math.Log10(cost * _set.TotalWeight / _set.Count);
        double distance = (octaves * octaves + decades * decades) / _set.Count;
        return _set.Code is null ? error * Math.Exp(distance) : error + distance;
    }

    /// <summary>How far its sigma lies from the default, to the nearest quarter of an octave.</summary>
    private double HalfOctaves(TunedParameters setting) =>
        Math.Round(4 * Math.Log2(setting.Kernel.Sigma!.Value / _start.Sigma!.Value)) / 2;

    // The box spans sigma from 1/16 to 16 times its default, and the middle two thirds of the costs.
    private void Anneal(Func<double, double[], double> evaluate, double[] costs)
    {
        double middle = Math.Sqrt(costs[0]) * Math.Sqrt(costs[^1]);
        double reach = Math.Cbrt(costs[^1] / costs[0]);
        double Energy(double[] point) => evaluate(
            Math.Clamp(4 * point[0], -SigmaOctaves, SigmaOctaves),
            [Math.Clamp(middle * Math.Pow(reach, point[^1]), costs[0], costs[^1])]);

        int dimensions = TunesSigma && costs.Length > 1 ? 2 : 1;
        double[] start = CoupledAnnealing.Minimize(Energy, dimensions, AnnealingEvaluations, _run.Seed);
        NelderMead.Minimize(Energy, start, step: 0.1, SimplexEvaluations, resolution: 1e-3);
    }

    /// <summary>A kernel, cost and centers, with their validation error if they were searched for.</summary>
    private sealed record TunedParameters(Kernel Kernel, double Cost, CenterSet Centers, double? Error)
    {
        public TuningCache? Cache { get; init; }
    }
}
