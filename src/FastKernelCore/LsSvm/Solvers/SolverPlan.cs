namespace FastKernelCore;

internal enum SolverKind
{
    /// <summary>The exact method: one system over all rows.</summary>
    Dual,

    /// <summary>One pass over the rows in memory, then a factorization.</summary>
    Direct,

    /// <summary>The same from the moments that tuning has summed, with no pass.</summary>
    TunedMoments,

    ConjugateGradients,

    /// <summary>One pass over a source, then a factorization.</summary>
    Streamed,
}

/// <summary>The "plan" stage: which solver runs, and the one estimate of its memory.</summary>
/// <param name="Kind">The solver.</param>
/// <param name="PeakValues">The doubles held at the peak, rows included.</param>
/// <param name="LargestArray">The doubles in the largest array.</param>
/// <param name="Work">What is planned, as the subject of a refusal.</param>
/// <param name="WayOut">What to do instead, as a sentence.</param>
internal sealed record SolverPlan(SolverKind Kind, double PeakValues, double LargestArray, string Work, string WayOut)
{
    /// <summary>For choosing a solver; conjugate gradients usually take between a half and twice this many steps.</summary>
    private const int ExpectedSteps = 50;

    /// <summary>What runs if this solver does not converge.</summary>
    public SolverPlan? Fallback { get; init; }

    public bool FitsInMemory => sizeof(double) * PeakValues <= MemoryBudget.Available;

    public static SolverPlan For(TrainingData data, int centers, LsSvmOptions options, bool hasMoments = false)
    {
        TrainingSet set = data.Set;
        if (options.Method == LsSvmMethod.Exact)
            return Dual(set);
        if (data.Stream is not null)
            return Streamed(set, centers, choosesCost: options.Cost is null);
        SolverPlan direct = Direct(centers, set.Code, set.Targets.Columns, RowValues(set));
        bool squared = options.Loss == Loss.Squared;
        return options.Solver switch
        {
            Solver.ConjugateGradients => Iterative(set, centers),
            Solver.Automatic when squared && IteratingIsCheaper(set, centers) => Iterative(set, centers) with { Fallback = direct },
            Solver.Automatic or Solver.Direct => hasMoments && squared ? direct with { Kind = SolverKind.TunedMoments } : direct,
            _ => throw new ArgumentOutOfRangeException(nameof(options), $"There is no solver {options.Solver}."),
        };
    }

    /// <summary>Statistics add rows to sums of their own first, so that a failure changes nothing.</summary>
    public static SolverPlan ForStatistics(int centers, OutputCode? code, int targets) =>
        Direct(centers, code, targets, NormalEquations.GroupCount(code) * Square(centers, targets));

    public void RequireMemory() => MemoryBudget.Require(PeakValues, LargestArray, Work, WayOut);

    private static SolverPlan Dual(TrainingSet set)
    {
        double rows = set.LargestOutputRows(), packed = (rows + set.Count) * set.Rows.Columns;
        return new(
            SolverKind.Dual, 1.5 * rows * rows + packed + ModelValues(set.Count, set.Outputs),
            Math.Max(rows * rows, (double)set.Count * set.Outputs),
            $"An exact fit of {rows:F0} rows, whose kernel matrix takes {MemoryBudget.Describe(sizeof(double) * rows * rows)},",
            "Use the fixed-size method.");
    }

    private static SolverPlan Direct(int centers, OutputCode? code, int targets, double otherValues)
    {
        int groups = NormalEquations.GroupCount(code);
        double square = Square(centers, targets);
        return new(
            SolverKind.Direct,
            PassValues(centers) + (groups + 1) * square + ModelValues(centers, code?.Outputs ?? targets) + otherValues, square,
            $"A direct fit with {centers} centers",
            groups > 1 ? "Ask for fewer centers, or for one-versus-rest coding." : "Ask for fewer centers.");
    }

    private static SolverPlan Iterative(TrainingSet set, int centers) => new(
        SolverKind.ConjugateGradients,
        PassValues(centers) + (2.0 * set.Count + FeaturePass.Pieces * centers) * (set.Targets.Columns + 1)
            + ModelValues(centers, set.Outputs) + RowValues(set),
        Square(centers, 0), $"A fit with {centers} centers", "Ask for fewer centers.");

    // Choosing the cost at the end decomposes a matrix of all centers, and must not be what fails after the long pass.
    private static SolverPlan Streamed(TrainingSet sample, int centers, bool choosesCost)
    {
        int targets = sample.Targets.Columns;
        double holdout = choosesCost
            ? CrossValidation.PeakValues(centers, centers, Math.Max(targets, 1), CostGrid.Count, folds: 0)
            : 0;
        return Direct(centers, sample.Code, targets, holdout) with { Kind = SolverKind.Streamed };
    }

    /// <summary>Compares the estimated arithmetic with the direct solver's 2nm².</summary>
    /// <remarks>Whitening late is not counted: with this many centers it saves little, and takes a third m × m matrix.</remarks>
    private static bool IteratingIsCheaper(TrainingSet set, int centers)
    {
        double steps = FeaturePass.CostPerValue(set) * ExpectedSteps * set.Count * centers;
        double preconditioner = 2.0 * (ConjugateGradients.SampleRowsPerCenter + 1) * centers * centers * centers;
        return !set.IsPairwise && steps + preconditioner < 2.0 * set.Count * centers * centers;
    }

    /// <summary>The raw rows, the mapped rows and the targets.</summary>
    private static double RowValues(TrainingSet set) => 2.0 * set.Rows.Values.Length + set.Targets.Values.Length;

    /// <summary>A Nyström map, and the batches of rows on their way into moments.</summary>
    private static double PassValues(int centers) => 3.0 * centers * centers + 4.0 * PackedGram.BatchRows * centers;

    /// <summary>A solution while it is collapsed and then packed into a model.</summary>
    private static double ModelValues(int centers, int outputs) => 4.0 * centers * outputs;

    private static double Square(int centers, int targets) => Math.Pow(centers + 1.0 + targets, 2);
}
