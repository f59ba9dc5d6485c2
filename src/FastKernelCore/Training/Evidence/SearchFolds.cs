namespace FastKernelCore;

/// <summary>
/// Runs each step of the search in every fold, and scores it on all their held-out rows. It owns the folds' learners.
/// </summary>
internal sealed class SearchFolds : IDisposable
{
    /// <summary>The rest of scoring a row takes about as long as this many centers.</summary>
    private const int FixedCenters = 48;

    /// <summary>A candidate with this many centers has no handicap.</summary>
    private const int ReferenceCenters = 32;

    private readonly SearchFold[] _folds;
    private readonly EvidenceSettings _settings;
    private readonly Workers _workers;

    /// <summary>Several folds share the threads among them; a single one has them all.</summary>
    private readonly Workers _foldWorkers;

    public SearchFolds(TrainingSet sample, RowUnits units, LearningPlan plan, Criterion criterion, FitRun run)
    {
        Criterion = criterion;
        _settings = plan.Settings;
        _workers = run.Workers;
        _foldWorkers = plan.FittedFolds > 1 ? run.Workers.Serial : run.Workers;

        // The evidence counts weights as observations, so they add up to Kish's effective number of rows.
        double mean = sample.TotalWeight / sample.Count;
        double[] weights = [.. Enumerable.Range(0, sample.Count).Select(row => sample.Weight(row) / mean)];
        double effectiveShare = Math.Max(sample.Count / Vectors.Dot<double>(weights, weights), 0.1);
        Sample = sample with { Weights = [.. weights.Select(weight => Rounded.Relative(weight * effectiveShare))] };
        WeightFactor = effectiveShare / mean;

        int[] dealt = units.Deal(sample.Classes, plan.Folds * Scoreboard.Parts, run.Seed);
        List<SearchFold> folds = [];
        for (int fold = 0; fold < Math.Min(plan.ScoredFolds, units.Count); fold++)
            folds.Add(HoldOut(fold, dealt, plan));
        if (plan.HasWholeFold)
            folds.Add(new SearchFold(new Learner(Sample, criterion, plan, _foldWorkers), HeldOut: null, [], []));
        _folds = [.. folds];
    }

    /// <summary>The rows of all folds, with the weights that they have there.</summary>
    public TrainingSet Sample { get; }

    public Criterion Criterion { get; }

    /// <summary>The factor from the rows' own weights to those in the folds.</summary>
    public double WeightFactor { get; }

    /// <summary>The last one has the most training rows, and gives the model.</summary>
    public IReadOnlyList<SearchFold> All => _folds;

    /// <summary>The last fold's learner with its held-out rows too. They follow its own, so anchors stay.</summary>
    public Learner LearnerOfAllRows()
    {
        int[] held = _folds[^1].HeldOutRows;
        return _folds[^1].Learner.On(Sample.Subset([.. Enumerable.Range(0, Sample.Count).Except(held), .. held]));
    }

    public T[] InEach<T>(Func<int, Workers, T> step)
    {
        var results = new T[_folds.Length];

        // The last fold takes longest, so it goes first.
        _workers.For(_folds.Length, turn =>
        {
            int fold = _folds.Length - 1 - turn;
            results[fold] = step(fold, _foldWorkers);
        });
        return results;
    }

    /// <param name="errors">For each fold, the error of each held-out row.</param>
    /// <param name="centers">The candidate's.</param>
    /// <param name="kernel">The candidate's.</param>
    /// <param name="cost">The candidate's, for the weights in the folds.</param>
    public HeldOutScore Score(double[][] errors, int centers, Kernel kernel, double cost)
    {
        double[] parts = new double[Scoreboard.Parts];
        double total = _folds.Sum(fold => fold.HeldOut?.TotalWeight ?? 0);
        foreach ((SearchFold fold, double[] own) in _folds.Zip(errors))
        {
            for (int i = 0; i < own.Length; i++)
                parts[fold.Parts[i]] += own[i] * (fold.HeldOut!.Weight(i) / total);
        }
        double error = Criterion.OnUserScale(parts.Sum());
        double doublings = Math.Log2((double)(centers + FixedCenters) / (ReferenceCenters + FixedCenters));
        double logHandicap = _settings.WorthDoubling * doublings;
        double value = double.IsFinite(error)
            ? Math.Log(error + _settings.ErrorFloor) + logHandicap
            : double.PositiveInfinity;
        var step = new TuningStep(centers, kernel.Sigma, cost * WeightFactor, Criterion.OnReportScale(parts.Sum()));
        return new HeldOutScore(step, parts, error, Math.Exp(logHandicap), value);
    }

    public void Dispose() => Array.ForEach(_folds, fold => fold.Learner.Dispose());

    /// <summary>The rows were dealt into folds × parts piles. Pile p belongs to fold p mod folds.</summary>
    private SearchFold HoldOut(int fold, int[] piles, LearningPlan plan)
    {
        ILookup<bool, int> isHeld = Enumerable.Range(0, Sample.Count).ToLookup(row => piles[row] % plan.Folds == fold);
        var learner = new Learner(Sample.Subset([.. isHeld[false]]), Criterion, plan, _foldWorkers);
        int[] held = [.. isHeld[true]];
        int[] parts = Array.ConvertAll(held, row => (piles[row] / plan.Folds + fold) % Scoreboard.Parts);
        return new SearchFold(learner, Sample.Subset(held), held, parts);
    }
}
