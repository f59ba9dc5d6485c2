namespace FastKernelCore;

/// <summary>Training rows, and the rows that judge what is learned from them.</summary>
/// <param name="Learner">Holds the training rows.</param>
/// <param name="HeldOut">Null in a lane that learns from every row.</param>
/// <param name="HeldOutRows">Their places in the sample.</param>
/// <param name="Parts">For each of them, its part of the <see cref="Scoreboard"/>.</param>
internal sealed record Lane(Learner Learner, TrainingSet? HeldOut, int[] HeldOutRows, int[] Parts);

/// <summary>How a candidate did.</summary>
/// <param name="Error">On the scale that a user would compare.</param>
/// <param name="Score">The log of that, raised for its centers. Lower is better.</param>
/// <param name="Shares">Each held-out row's share of the mean error.</param>
/// <param name="Doubt">What a standard error of the mean error counts for, in units of the score.</param>
internal readonly record struct Verdict(double Error, double Score, double[] Shares, double Doubt)
{
    /// <summary>Whether it is better than an earlier, simpler candidate by more than luck would make it.</summary>
    public bool Beats(Verdict incumbent)
    {
        if (!(Score < incumbent.Score))
            return false;
        double[] differences = new double[Shares.Length];
        Vectors.Subtract(Shares, incumbent.Shares, differences);
        Vectors.Scale(differences, 1, -Vectors.Sum(differences) / differences.Length);
        return !(Score + Doubt * Math.Sqrt(Vectors.Dot<double>(differences, differences)) >= incumbent.Score);
    }
}

/// <summary>
/// Runs each step of the search in every lane, and judges it on all their held-out rows together. It owns the lanes' learners.
/// </summary>
internal sealed class Jury(Lane[] lanes, Criterion criterion, double weightUnit, Workers workers) : IDisposable
{
    /// <summary>The rest of scoring a row takes about as long as this many centers.</summary>
    private const int FixedCenters = 48;

    private readonly double _guess = criterion.Summary(criterion.GuessError(lanes[^1].Learner.Set));

    /// <summary>An error this small is as good as none, and is not worth more centers.</summary>
    public double Floor { get; init; }

    /// <summary>Twice the scoring time must cut the error by this share.</summary>
    private const double WorthDoubling = 0.015;

    /// <summary>All lanes' rows, with the weights that they have there.</summary>
    public required TrainingSet Sample { get; init; }

    /// <summary>Whether many rows are twins, or in groups.</summary>
    public bool HasUnits { get; init; }

    public Lane[] Lanes => lanes;

    public Criterion Criterion => criterion;

    public Scoreboard Board { get; } = new();

    /// <summary>The factor between the rows' own weights and those in the lanes.</summary>
    public double WeightUnit => weightUnit;

    /// <summary>Every candidate that was judged, in order.</summary>
    public List<TuningStep> Trace { get; } = [];

    public static Jury Seat(TrainingSet sample, RowUnits units, LearningPlan plan, Criterion criterion, FitRun run)
    {
        // The evidence counts weights as observations. Uneven weights are worth fewer rows, and so are rows that come in units.
        double mean = sample.TotalWeight / sample.Count;
        double[] weights = [.. Enumerable.Range(0, sample.Count).Select(row => sample.Weight(row) / mean)];
        double unit = Math.Max(sample.Count / Vectors.Dot<double>(weights, weights), 0.1)
            * Math.Max((double)units.Count / sample.Count, 0.3);
        TrainingSet weighted = sample with { Weights = [.. weights.Select(weight => Rounded.Relative(weight * unit))] };

        int[] dealt = units.Deal(sample.Classes, plan.Folds * Scoreboard.Parts, run.Seed);
        int judged = Math.Min(plan.JudgedFolds, units.Count);
        int[] folds = [.. Enumerable.Range(0, judged), .. plan.HasWholeLane ? (int[])[-1] : []];
        Lane[] lanes = [.. folds.Select(fold =>
        {
            ILookup<bool, int> isHeld = Enumerable.Range(0, sample.Count).ToLookup(row => dealt[row] % plan.Folds == fold);
            var learner = new Learner(weighted.Subset([.. isHeld[false]]), criterion, plan, Within(folds.Length, run.Workers));
            int[] held = [.. isHeld[true]];
            return new Lane(learner, fold < 0 ? null : weighted.Subset(held), held,
                [.. held.Select(row => (dealt[row] / plan.Folds + fold) % Scoreboard.Parts)]);
        })];
        return new(lanes, criterion, unit / mean, run.Workers)
        {
            Floor = plan.ErrorFloor,
            Sample = weighted,
            HasUnits = units.Count < 0.8 * sample.Count,
        };
    }

    /// <summary>
    /// Gives the last lane's held-out rows to its learner too. They follow its own, so anchors stay where they are.
    /// </summary>
    public Learner Whole()
    {
        int[] held = lanes[^1].HeldOutRows;
        return lanes[^1].Learner.On(Sample.Subset([.. Enumerable.Range(0, Sample.Count).Except(held), .. held]));
    }

    public void Dispose() => Array.ForEach(lanes, lane => lane.Learner.Dispose());

    /// <summary>Several lanes share the threads among them; a single one has them all.</summary>
    private static Workers Within(int lanes, Workers workers) => lanes > 1 ? workers.Serial : workers;

    public T[] InEachLane<T>(Func<int, Workers, T> step)
    {
        var results = new T[lanes.Length];

        // The last lane has the most rows, so it goes first.
        workers.For(lanes.Length, i => results[^(i + 1)] = step(lanes.Length - 1 - i, Within(lanes.Length, workers)));
        return results;
    }

    /// <summary>A lane's errors, given what gives the outputs for its held-out rows.</summary>
    public double[] Errors(int lane, Func<TrainingSet, Matrix> predict) =>
        lanes[lane].HeldOut is { } held ? criterion.Errors(held, predict(held)) : [];

    public Verdict Judge(IEnumerable<double[]> errors, int centers, Kernel kernel, double cost)
    {
        double[] parts = new double[Scoreboard.Parts], shares = [.. errors.SelectMany(own => own)];
        double total = lanes.Sum(lane => lane.HeldOut?.TotalWeight ?? 0);
        int row = 0;
        foreach (Lane lane in lanes)
        {
            for (int i = 0; i < lane.Parts.Length; i++, row++)
                parts[lane.Parts[i]] += shares[row] *= lane.HeldOut!.Weight(i) / total;
        }
        double error = criterion.Summary(parts.Sum()), gain = 1 - error / _guess;

        // Where a model is barely better than a guess, a small share of its error is a large share of its worth.
        double handicap = WorthDoubling * Math.Clamp(3 * gain, 0.1, 1) * Math.Log2(
            (centers + FixedCenters) / (32.0 + FixedCenters));
        if (!double.IsFinite(error))
            return new(error, double.PositiveInfinity, shares, 0);
        Board.Add(parts, Math.Exp(handicap));
        Trace.Add(new(centers, kernel.Sigma, cost * weightUnit, criterion.Traced(parts.Sum())));

        // The nearer to a guess, the likelier a lead is luck: there it must pass a whole standard error.
        double slope = (criterion.Summary(1.001 * parts.Sum()) - error) / (0.001 * parts.Sum() + 1e-300) / (error + Floor);
        return new(error, Math.Log(error + Floor) + handicap, shares, slope * Math.Pow(Math.Clamp(1 - gain, 0, 1), 2));
    }
}
