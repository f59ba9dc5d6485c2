namespace FastKernelCore;

/// <summary>Finds whether many centers that stay on their rows see detail that a few moved ones cannot.</summary>
internal sealed class PlainCenterSearch(SearchFolds folds, double[] medians, LsSvmOptions options, FitRun run)
{
    private const int FirstCenters = 512;

    /// <summary>More centers are tried only while the error is below this share of the moved centers'.</summary>
    private const double MaxErrorShare = 0.995;

    /// <summary>The best candidate, with its outputs under the rows' own code.</summary>
    /// <param name="point">The best geometry.</param>
    /// <param name="kernel">What it was learned for.</param>
    /// <param name="maxCenters">The most to try, the moved ones included.</param>
    public Searched<Candidate> Run(SearchPoint point, Kernel kernel, int maxCenters)
    {
        List<HeldOutScore> tried = [];
        Candidate Try(Candidate candidate, double[] penaltyFactors, bool ownCode = false)
        {
            Candidate[] scored = Validate(candidate, options.Cost is null ? penaltyFactors : [1], ownCode);
            tried.AddRange(scored.Select(own => own.Score));
            return scored.Aggregate(Better);
        }

        var moved = new Candidate(point, kernel, point.Geometry.Centers, PenaltyFactor: 1, point.Score);
        Candidate few = Try(moved, [1], ownCode: true);
        if (maxCenters <= moved.Centers)
            return new(few, tried);

        // Moved centers fit their rows closely and so ask for a small penalty, which plain ones cannot bear.
        Candidate first = moved with { Centers = Math.Min(FirstCenters, maxCenters) };
        Candidate many = Try(first, [1, 8, 64]);
        if (options.GivenKind is null && many.Score.Error < moved.Score.Error)
            many = Better(many, Try(first with { Kernel = Kernel.Laplacian(2) }, [1, 8]));
        while (many.Centers < maxCenters && many.Score.Error < MaxErrorShare * moved.Score.Error)
        {
            Candidate next = Try(many with { Centers = Math.Min(2 * many.Centers, maxCenters) }, [0.3, 1]);
            if (!next.Score.Beats(many.Score))
                break;
            many = next;
        }

        if (!many.Score.Beats(moved.Score))
            return new(few, tried);
        if (many.Outputs is null)
            many = Try(many, [1], ownCode: true);
        return new(Better(few, many), tried);
    }

    private static Candidate Better(Candidate first, Candidate second) =>
        second.Score.Beats(first.Score) ? second : first;

    /// <summary>The candidate with its score, at each of some factors on its penalty.</summary>
    /// <remarks>Each pair of classes takes a solve, so pairs are fitted as one versus rest unless asked for.</remarks>
    private Candidate[] Validate(Candidate candidate, double[] factors, bool ownCode)
    {
        run.Report($"trying {candidate.Centers} centers", 0);
        ownCode |= !folds.Sample.IsPairwise;
        Candidate[] variants =
            Array.ConvertAll(factors, factor => candidate with { PenaltyFactor = candidate.PenaltyFactor * factor });
        Matrix[][] byFold = folds.InEach((fold, workers) => Predict(variants, fold, ownCode, workers));
        return [.. variants.Select((variant, v) =>
        {
            Matrix[] outputs = Array.ConvertAll(byFold, own => own[v]);
            double[][] errors = folds.InEach((fold, _) => Errors(fold, outputs[fold], ownCode));
            HeldOutScore score = folds.Score(errors, variant.Centers, variant.Kernel, variant.Cost(outputs.Length - 1));
            return variant with { Score = score, Outputs = ownCode ? outputs : null };
        })];
    }

    private double[] Errors(int fold, Matrix outputs, bool ownCode)
    {
        if (folds.All[fold].HeldOut is not { } held)
            return [];
        return folds.Criterion.Errors(held, ownCode ? folds.Criterion.FromOwn(held, outputs) : outputs);
    }

    /// <summary>One fold's held-out outputs for candidates that differ only in their penalty.</summary>
    private Matrix[] Predict(Candidate[] variants, int fold, bool ownCode, Workers workers)
    {
        if (folds.All[fold].HeldOut is not { } held)
            return Array.ConvertAll(variants, _ => new Matrix(0, 0));
        Candidate candidate = variants[0];
        Checkpoint at = candidate.Point.Checkpoints[fold];
        LearnedMap map = at.Geometry.ToMap(medians);
        TrainingSet raw = folds.All[fold].Learner.Set;
        TrainingSet set = raw with { Rows = map.Apply(raw.Rows), Weights = at.Problem.Weights };
        if (!ownCode)
            set = set with { Targets = at.Problem.Targets, Code = null };

        Rows centers = candidate.CentersAt(at, map, raw.Rows, run.Seed);
        using var memory = workers.Rent(Guard.ArrayLength(centers.Count, centers.Count));
        NystromMap features = RidgedMap.Create(candidate.Kernel, centers, candidate.Jitter, workers, memory.Values);
        var sums = NormalEquations.Pooled(features, set.Code, set.Targets.Columns, workers.Arena);
        sums.Add(set, workers);
        Rows heldRows = map.Apply(held.Rows);
        Matrix[] outputs = Array.ConvertAll(
            variants, variant => sums.Solve(variant.Cost(fold), workers).Outputs(features.Packed, heldRows, workers));
        sums.Release();
        return outputs;
    }
}
