namespace FastKernelCore;

/// <summary>
/// The problem that tuning scores in place of the real one: the same if that is affordable, else fewer rows or
/// pairs.
/// </summary>
internal sealed class TuningProblem
{
    /// <summary>The arithmetic that one sigma may take over all pairs: about two seconds on two cores.</summary>
    private const double PairBudget = 3e11;

    private const int MinPairs = 6;

    private readonly Part[] _parts;
    private readonly Workers _workers;

    /// <summary>Whether its one part is the real problem: every row, in order and with its own weight.</summary>
    private readonly bool _isWhole;

    /// <param name="set">The real problem.</param>
    /// <param name="centers">The number of centers that the problem is sized for.</param>
    /// <param name="folds">Null for leave-one-out.</param>
    /// <param name="run">The fit.</param>
    /// <param name="heldOut">Whether the rows will be subtracted from moments, and so must keep their weights.</param>
    public TuningProblem(TrainingSet set, int centers, int? folds, FitRun run, bool heldOut = false)
    {
        if (set.HasOneClass)
        {
            throw new ArgumentException(
                $"The {set.Count} rows sampled from the source are all of one class, so nothing can be tuned on them. "
                + "Give the kernel, the cost and the number of centers, or fit in memory.");
        }
        _workers = run.Workers;
        var budget = new TuningBudget(run.Memory);
        int rows = budget.Rows(set, centers);
        if (budget.LimitsRows(set, centers))
            run.NoteShortMemory($"Tuning was held to {rows} rows");
        _isWhole = !set.IsPairwise && folds is null && rows >= set.Count;
        List<Part> parts = [];
        double spent = 0;
        double copied = 0;
        double total = set.TotalWeight;

        // Without pairs there is one part, the set itself.
        (int, int)?[] pairs = set.IsPairwise ? [.. ConfusablePairs.Rank(set, run)] : [null];
        foreach ((int, int)? pair in pairs)
        {
            _workers.Cancellation.ThrowIfCancellationRequested();
            TrainingSet whole = pair is var (first, second) ? set.Pair(first, second) : set;
            TrainingSet sample = heldOut ? whole.Sample(rows, run.Seed) : TuningSample.Of(whole, rows, run.Seed);
            int[][] dealt = folds is int count ? Deal(sample, count, run.Seed) : [];
            int[] starts = new int[dealt.Length + 1];
            for (int fold = 0; fold < dealt.Length; fold++)
                starts[fold + 1] = starts[fold] + dealt[fold].Length;
            TrainingSet ordered = folds is null ? sample : sample.Subset([.. dealt.SelectMany(fold => fold)]);
            parts.Add(new Part(ordered, whole.TotalWeight / total, starts, pair));

            // An eigendecomposition takes as long as 20 n³ operations of a product.
            double decompositions = Math.Max(dealt.Length, 1) * Math.Pow(Math.Min(sample.Count, centers), 3);
            spent += 4.0 * sample.Count * centers * centers + 20 * decompositions;
            copied += sample.Count * (sample.Rows.Columns + 3.0);
            bool enough = spent > PairBudget || copied > budget.CopiedValues;
            if (enough && parts.Count >= MinPairs && int.IsEvenInteger(parts.Count))
                break;
        }
        _parts = [.. parts];
        if (set.IsPairwise && _parts.Length < set.Outputs)
            Description = $"Tuning used the {_parts.Length} most confusable of the {set.Outputs} pairs of classes.";
        else if (!set.IsPairwise && _parts[0].Set.Count < set.Count)
            Description = $"Tuning used a sample of {_parts[0].Set.Count} rows.";
    }

    /// <summary>How it differs from the real problem, if it does.</summary>
    public string? Description { get; }

    /// <summary>
    /// The cross-validation errors of each cost, as <see cref="ValidationError"/> gives them, and what a solver can
    /// use again.
    /// </summary>
    public (Matrix Errors, TuningCache Cache) Errors(NystromMap map, double[] costs)
    {
        (Matrix, Moments?) Predict(FastCrossValidation validation, Part part) => part.FoldStarts.Length > 1
            ? (validation.Folded(part.FoldStarts, costs), null)
            : validation.LeaveOneOut(costs);

        (Matrix errors, Moments? moments) = Errors(map, costs, Predict);
        return (errors, new TuningCache(map, moments));
    }

    /// <summary>The error of each cost on these rows, when they are held out of equations that contain them.</summary>
    public double[] HeldOutErrors(NormalEquations equations, double[] costs)
    {
        (Matrix, Moments?) Predict(FastCrossValidation validation, Part part)
        {
            Moments total = part.Pair is var (first, second) ? equations.Pair(first, second) : equations.Groups[0];
            return (validation.HeldOutOf(total, costs), null);
        }

        return ValidationError.Means(Errors(equations.Map, costs, Predict).Errors);
    }

    private static int[][] Deal(TrainingSet set, int folds, int seed)
    {
        if (set.Groups.Length == 0 || RowUnits.Numbered(set.Groups) is not { Count: > 1 } groups)
            return Folds.Deal(set.Count, set.Classes, folds, seed);
        return groups.Split(set.Classes, folds, seed);
    }

    private (Matrix Errors, Moments? Moments) Errors(
        NystromMap map, double[] costs, Func<FastCrossValidation, Part, (Matrix, Moments?)> predict)
    {
        var results = new (Matrix Errors, Moments? Moments)[_parts.Length];
        Part largest = _parts.MaxBy(part => part.Set.Count)!;
        int rows = largest.Set.Count;
        int targets = largest.Set.Targets.Columns;
        int folds = largest.FoldStarts.Length - 1;
        double peak = FastCrossValidation.PeakValues(rows, map.Rank, targets, costs.Length, folds);
        _workers.Memory.Require(
            peak, (double)Math.Max(rows, map.Rank) * costs.Length * targets,
            $"Tuning {targets} outputs on {map.Rank} centers", "Give the cost, or ask for fewer centers.");
        int length = FastCrossValidation.MemoryLength(largest.Set, map.Rank);
        Workers inner = _parts.Length > 1 ? _workers.Serial : _workers;
        _workers.Holding(peak).For(_parts.Length, i =>
        {
            using var memory = _workers.Rent(length);
            var validation = new FastCrossValidation(map, _parts[i].Set, memory.Values, inner);
            (Matrix predictions, Moments? moments) = predict(validation, _parts[i]);
            Matrix errors = ValidationError.Of(_parts[i].Set, predictions, _workers.Cancellation);
            results[i] = (errors, _isWhole ? moments : null);
            _workers.Arena.Return(predictions.Values);
            if (!_isWhole)
                moments?.Release();
        });
        var sums = new Matrix(costs.Length, 1 + Scoreboard.Parts);
        for (int i = 0; i < _parts.Length; i++)
            Vectors.AddScaled<double>(sums.Values, _parts[i].Share, results[i].Errors.Values);
        return (sums, results[0].Moments);
    }

    /// <summary>One problem that is validated.</summary>
    /// <param name="Set">Its rows, fold after fold.</param>
    /// <param name="Share">Its share of the whole's weight.</param>
    /// <param name="FoldStarts">Each fold's first row, and the end; only 0 for leave-one-out.</param>
    /// <param name="Pair">Its classes, if it is a pair's.</param>
    private sealed record Part(TrainingSet Set, double Share, int[] FoldStarts, (int First, int Second)? Pair);
}
