namespace FastKernelCore;

/// <summary>Finds whatever the options leave open: sigma, cost and the number of centers.</summary>
internal sealed class Tuner(TrainingSet set, Scaler scaler, LsSvmOptions options, FitRun run)
{
    /// <summary>Sigma stays within 2 to this power of its default, either way.</summary>
    private const double SigmaOctaves = 12;

    /// <summary>Twice the centers must cut the error by this share to be worth twice the scoring time.</summary>
    private const double WorthDoubling = 0.02;

    private const int RowsPerClassCenter = 100;
    private const int AnnealingEvaluations = 90;
    private const int SimplexEvaluations = 70;
    private const int AnnealingFolds = 10;

    private static readonly int[] Ladder = [125, 250, 500, 1000, 2000];

    private readonly Kernel _start = options.KernelFor(set.Rows);
    private readonly List<TuningStep> _trace = [];

    public IReadOnlyList<TuningStep> Trace => _trace;

    /// <summary>The most centers that the search for their number tries.</summary>
    public int MostCenters { get; init; } = Ladder[^1];

    /// <summary>Null for the exact method, and for a linear kernel on its own axes.</summary>
    public Selector? Selector { get; } = options.Method == LsSvmMethod.Exact || UsesAxes(options, set.Rows.Columns)
        ? null
        : options.Selector ?? Selectors.KMeans();

    private bool TunesSigma => options.Kernel is null && _start.Sigma is not null;

    /// <summary>
    /// Beyond this many centers, sigma and cost are tuned on fewer. A solve for every fold of every pair is dear.
    /// </summary>
    /// <remarks>A linear kernel keeps all its axes: leaving one out would hide a feature.</remarks>
    private int MostTuningCenters =>
        UsesAxes(options, set.Rows.Columns) ? set.Rows.Columns : set.IsPairwise && FoldCount is not null ? 500 : 1500;

    private int? FoldCount => options.Folds ?? (options.Search == TuningSearch.Annealing ? AnnealingFolds : null);

    /// <summary>The unit vectors span a linear kernel's whole feature space, so as centers they give the exact model.</summary>
    public static bool UsesAxes(LsSvmOptions options, int features) => features <= Ladder[^1]
        && options is { Method: LsSvmMethod.FixedSize, Centers: null, Selector: null }
        && (options.Kernel?.Kind ?? options.KernelKind) == KernelKind.Linear;

    public Setting Tune()
    {
        if (options.Centers is null && Selector is not (null or GivenSelector or ShadowSelector))
            return ClimbLadder();

        CenterSet centers = Select(_start, options.Centers);
        if (Selector is GivenSelector)
            LeastSquares.RequireMemory(set, centers.Centers.Count, options);
        if (!TunesSigma && options.Cost is double cost)
            return new Setting(_start, cost, centers, 0);
        Setting best = Search(Standing(centers), Fewer(centers), null);
        if (TunesSigma && Selector is { UsesKernel: true })
        {
            centers = Select(best.Kernel, options.Centers);
            best = Search(Standing(centers), Fewer(centers), best);
        }
        return ReferenceEquals(best.Centers, centers) ? best : best with { Centers = centers, Groundwork = null };
    }

    /// <summary>Chooses the cost again, on rows held out of equations over all rows.</summary>
    public double CostFromHoldout(NormalEquations equations, TrainingSet heldOut)
    {
        Kernel kernel = equations.Map.Packed.Kernel;
        double[] costs = CostGrid.For(kernel, heldOut, equations.Groups.Sum(group => group.Weight));
        double[] errors = new TuningProblem(heldOut, equations.Map.Rank, null, run, heldOut: true).HeldOutErrors(equations, costs);
        return costs[Array.IndexOf(errors, errors.Min())];
    }

    private Setting ClimbLadder()
    {
        int[] counts = [.. Ladder.Where(count => count <= MostCenters).Select(count => Math.Min(count, set.Count)).Distinct()];
        TuningProblem problem = Noted(new TuningProblem(set, Math.Min(Ladder[^2], set.Count), FoldCount, run));
        Setting? best = null;
        foreach (int count in counts)
        {
            if (best is not null && !FitsInMemory(count))
            {
                run.Note($"{count} centers might do better, but would not fit in memory.");
                return best;
            }
            Setting next = Search(problem, Select(best?.Kernel ?? _start, count), best);
            double oneRow = set.Code is null ? 0 : 1.0 / set.Count;
            if (best is not null && !(best.Error - next.Error > Math.Max(WorthDoubling * best.Error, oneRow)))
                return best;
            best = next;
        }
        if (counts[^1] < set.Count)
            run.Note($"The error was still falling at {counts[^1]} centers, the most tried unasked; more may do better.");
        return best!;
    }

    private bool FitsInMemory(int centers) =>
        sizeof(double) * (NormalEquations.PeakValues(centers, set.Code, set.Targets.Columns) + LeastSquares.HeldValues(set))
        <= MemoryBudget.Available;

    private CenterSet Select(Kernel kernel, int? count)
    {
        run.Report("selecting centers", 0);
        if (Selector is not null)
        {
            // Clustering each class alone gives rare classes centers, but the mean of a few rows of one class would leak their
            // label into their own validation.
            int[]? classes = Selector is KMeansSelector && set.Count / RowsPerClassCenter < count ? null : set.Classes;
            int? most = count > set.Count ? set.Count : count;
            return Selector.Select(new(set.Rows, kernel, most, scaler, run) { Classes = classes });
        }
        if (options.Method == LsSvmMethod.Exact)
            return CenterSet.All(set.Rows);
        int features = set.Rows.Columns;
        var axes = new Matrix(features, features);
        for (int j = 0; j < features; j++)
            axes[j, j] = 1;
        return new CenterSet(axes.AsRows(), [.. Enumerable.Repeat(-1, features)]);
    }

    private TuningProblem Standing(CenterSet centers) =>
        Noted(new TuningProblem(set, Math.Min(centers.Centers.Count, MostTuningCenters), FoldCount, run));

    private TuningProblem Noted(TuningProblem problem)
    {
        if (problem.Description is not null)
            run.Note(problem.Description);
        return problem;
    }

    private CenterSet Fewer(CenterSet centers)
    {
        int count = centers.Centers.Count;
        if (count <= MostTuningCenters)
            return centers;
        run.Note($"Tuning used {MostTuningCenters} of the {count} centers.");
        return CenterSet.OfRows(centers.Centers, new SeededRandom(run.Seed).Sample(count, MostTuningCenters));
    }

    /// <summary>
    /// The best sigma and cost for some centers; the path search stays close to an earlier result if there is one.
    /// </summary>
    private Setting Search(TuningProblem problem, CenterSet centers, Setting? near)
    {
        double[] costs = options.Cost is double given ? [given] : CostGrid.For(_start, set, set.TotalWeight);
        bool anneals = options.Search == TuningSearch.Annealing && (TunesSigma || costs.Length > 1);
        int tried = 0, expected = anneals ? AnnealingEvaluations + SimplexEvaluations : !TunesSigma ? 1 : near is null ? 9 : 4;
        Setting? best = null;
        double Evaluate(double octaves, double[] at)
        {
            string stage = options.Centers is null && Selector is not null ? $"tuning {centers.Centers.Count} centers" : "tuning";
            run.Report(stage, (double)tried++ / expected);
            Kernel kernel = TunesSigma ? Kernel.Radial(_start.Kind, _start.Sigma!.Value * Math.Pow(2, octaves)) : _start;
            (double[] errors, Groundwork groundwork) = problem.Errors(
                NystromMap.Create(kernel, centers.Centers, run.Workers), at);
            _trace.AddRange(at.Zip(errors, (cost, error) => new TuningStep(centers.Centers.Count, kernel.Sigma, cost, error)));
            double least = errors.Min();
            if (best is null || least < best.Error)
                best = new Setting(kernel, at[Array.IndexOf(errors, least)], centers, least) { Groundwork = groundwork };
            return least;
        }

        double AtOctaves(double octaves) => Evaluate(octaves, costs);

        if (anneals)
            Anneal(Evaluate, costs);
        else if (!TunesSigma)
            AtOctaves(0);
        else if (near is null)
            LineSearch.Minimize(AtOctaves, first: -2, points: 4, SigmaOctaves, resolution: 0.25, reachIfFlat: 5);
        else
            LineSearch.Minimize(half => AtOctaves(half / 2), HalfOctaves(near) - 1, points: 2, 2 * SigmaOctaves, resolution: 1);
        return best!;
    }

    /// <summary>How far its sigma lies from the default, to the nearest quarter of an octave.</summary>
    private double HalfOctaves(Setting setting) =>
        Math.Round(4 * Math.Log2(setting.Kernel.Sigma!.Value / _start.Sigma!.Value)) / 2;

    // The box spans sigma from 1/16 to 16 times its default, and the middle two thirds of the costs.
    private void Anneal(Func<double, double[], double> evaluate, double[] costs)
    {
        double middle = Math.Sqrt(costs[0]) * Math.Sqrt(costs[^1]), reach = Math.Cbrt(costs[^1] / costs[0]);
        double Energy(double[] point) => evaluate(
            Math.Clamp(4 * point[0], -SigmaOctaves, SigmaOctaves),
            [Math.Clamp(middle * Math.Pow(reach, point[^1]), costs[0], costs[^1])]);

        int dimensions = TunesSigma && costs.Length > 1 ? 2 : 1;
        double[] start = CoupledAnnealing.Minimize(Energy, dimensions, AnnealingEvaluations, run.Seed);
        NelderMead.Minimize(Energy, start, step: 0.1, SimplexEvaluations, resolution: 1e-3);
    }
}
