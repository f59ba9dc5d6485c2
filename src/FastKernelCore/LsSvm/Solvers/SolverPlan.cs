namespace FastKernelCore;

/// <summary>The "plan" stage: which solver runs, and the one estimate of its memory.</summary>
/// <param name="Kind">The solver.</param>
/// <param name="Size">The centers, or the rows of an exact fit.</param>
/// <param name="Need">The memory at any size, beside the caller's rows.</param>
/// <param name="Memory">The budget that it must fit.</param>
/// <param name="Work">What is planned, as the subject of a refusal.</param>
/// <param name="WayOut">What to do instead, as a sentence.</param>
internal sealed record SolverPlan(
    SolverKind Kind, int Size, MemoryNeed Need, MemoryBudget Memory, string Work, string WayOut)
{
    /// <summary>
    /// For choosing a solver; conjugate gradients usually take between a half and twice this many steps.
    /// </summary>
    private const int ExpectedSteps = 50;

    /// <summary>What runs if this solver does not converge.</summary>
    public SolverPlan? Fallback { get; init; }

    /// <summary>The doubles held at the peak.</summary>
    public double PeakValues => Need(Size).Values;

    public bool FitsInMemory => Memory.Fits(PeakValues);

    public static SolverPlan For(
        TrainingData data, int centers, LsSvmOptions options, MemoryBudget memory, bool hasMoments = false)
    {
        TrainingSet set = data.Set;
        if (options.Method == LsSvmMethod.Exact)
            return Dual(set, RowValues(set, options), memory);
        if (data.Stream is not null)
            return Streamed(set, centers, choosesCost: options.Cost is null, memory);
        double rowValues = RowValues(set, options);
        SolverPlan direct =
            Direct(centers, set.Count, set.Code, set.Targets.Columns, m => rowValues + CenterValues(set, m), memory);
        SolverPlan iterative = Iterative(set, centers, rowValues, memory);
        bool squared = !options.Loss.IsRobust();
        SolverPlan plan = options.Solver switch
        {
            Solver.ConjugateGradients => iterative,
            Solver.Automatic when squared && IteratingIsCheaper(set, centers) => iterative with { Fallback = direct },
            Solver.Automatic or Solver.Direct when hasMoments && squared =>
                direct with { Kind = SolverKind.TunedMoments },
            Solver.Automatic or Solver.Direct => direct,
            _ => throw new ArgumentOutOfRangeException(nameof(options), $"There is no solver {options.Solver}."),
        };
        if (options.Solver != Solver.Automatic || !squared)
            return plan;

        // Fewer centers may get the other solver, so the size that a refusal names must suit both.
        return plan with { Need = m => IteratingIsCheaper(set, m) ? iterative.Need(m) : direct.Need(m) };
    }

    /// <summary>Statistics add rows to sums of their own first, so that a failure changes nothing.</summary>
    public static SolverPlan ForStatistics(int centers, OutputCode? code, int targets, MemoryBudget memory)
    {
        double AddedSums(int m) => NormalEquations.GroupCount(code) * Square(m, targets);
        return Direct(centers, int.MaxValue, code, targets, AddedSums, memory);
    }

    public void RequireMemory() =>
        Memory.Require(Size, Need, Work, Kind == SolverKind.Dual ? "rows" : "centers", WayOut);

    private static SolverPlan Dual(TrainingSet set, double rowValues, MemoryBudget memory)
    {
        double largest = set.LargestOutputRows();
        (double, double) Need(int count)
        {
            double share = (double)count / set.Count;
            double rows = share * largest;
            double packed = (rows + 2.0 * count) * set.Rows.Columns;

            // The solver copies the triangle, so the matrix counts one and a half times.
            return (
                1.5 * rows * rows + packed + share * rowValues + ModelValues(count, set.Outputs),
                Math.Max(rows * rows, (double)count * set.Outputs));
        }

        string matrix = MemoryBudget.Describe(sizeof(double) * largest * largest);
        return new(
            SolverKind.Dual, set.Count, Need, memory,
            $"An exact fit of {largest:F0} rows, whose kernel matrix takes {matrix},",
            "Use the fixed-size method.");
    }

    private static SolverPlan Direct(
        int centers, long rows, OutputCode? code, int targets, Func<int, double> otherValues, MemoryBudget memory)
    {
        int groups = NormalEquations.GroupCount(code);
        (double, double) Need(int m)
        {
            // A solve takes the scatter and the solver's copy of its triangle; that of a pair, its own sums too.
            double square = Square(m, targets);
            double solves = groups > 1 ? memory.HeldTogether(3 * square) : 1.5 * square;
            double passing = Math.Max(Whitener.WorkValues(rows, m, targets), solves);
            double model = ModelValues(m, code?.Outputs ?? targets);
            return ((1 + groups) * square + passing + model + otherValues(m), square);
        }

        return new(
            SolverKind.Direct, centers, Need, memory, $"A direct fit with {centers} centers",
            groups > 1 ? "Ask for fewer centers, or for one-versus-rest coding." : "Ask for fewer centers.");
    }

    private static SolverPlan Iterative(TrainingSet set, int centers, double rowValues, MemoryBudget memory)
    {
        (double, double) Need(int m)
        {
            // The map and the preconditioner, which is summed from a sample of the rows.
            long sample = (long)ConjugateGradients.SampleRowsPerCenter * m;
            double square = Square(m, 0);
            double vectors = (2.0 * set.Count + FeaturePass.Pieces * m) * (set.Targets.Columns + 1);
            double passing = MomentAccumulator.WorkValues(sample, m + 1) + sample * set.Rows.Columns;
            double model = ModelValues(m, set.Outputs) + CenterValues(set, m);
            return (2 * square + passing + vectors + model + rowValues, square);
        }

        return new(
            SolverKind.ConjugateGradients, centers, Need, memory, $"A fit with {centers} centers",
            "Ask for fewer centers.");
    }

    // Choosing the cost at the end decomposes a matrix of all centers, and must not be what fails after the long pass.
    private static SolverPlan Streamed(TrainingSet sample, int centers, bool choosesCost, MemoryBudget memory)
    {
        int targets = sample.Targets.Columns;
        double sampleValues = sample.Rows.Values.Length + sample.Targets.Values.Length;
        double Sampled(int m) => 3 * sampleValues + CenterValues(sample, m);
        double Holdout(int m) => Sampled(m) + NormalEquations.GroupCount(sample.Code) * Square(m, targets)
            + new TuningBudget(memory).PeakValues(sample, m, m, null);

        SolverPlan pass = Direct(centers, int.MaxValue, sample.Code, targets, Sampled, memory);
        return pass with
        {
            Kind = SolverKind.Streamed,
            Need = m => (Math.Max(pass.Need(m).Values, choosesCost ? Holdout(m) : 0), Square(m, targets)),
        };
    }

    /// <summary>Compares the estimated arithmetic with the direct solver's 2nm².</summary>
    /// <remarks>
    /// Whitening late is not counted: with this many centers it saves little, and takes a third m × m matrix.
    /// </remarks>
    private static bool IteratingIsCheaper(TrainingSet set, int centers)
    {
        double steps = FeaturePass.CostPerValue(set) * ExpectedSteps * set.Count * centers;
        double preconditioner = 2.0 * (ConjugateGradients.SampleRowsPerCenter + 1) * centers * centers * centers;
        return !set.IsPairwise && steps + preconditioner < 2.0 * set.Count * centers * centers;
    }

    /// <summary>
    /// The mapped rows with their targets and weights; classes and robust losses work on copies of them.
    /// </summary>
    private static double RowValues(TrainingSet set, LsSvmOptions options)
    {
        int copies = set.Code is not null || options.Loss.IsRobust() ? 2 : 1;
        return copies * (set.Rows.Values.Length + set.Targets.Values.Length + 4.0 * set.Count);
    }

    /// <summary>The centers are selected, gathered, packed, and kept by the model.</summary>
    private static double CenterValues(TrainingSet set, int centers) => 4.0 * centers * set.Rows.Columns;

    /// <summary>A solution while it is collapsed and then packed into a model.</summary>
    private static double ModelValues(int centers, int outputs) => 4.0 * centers * outputs;

    private static double Square(int centers, int targets) => Math.Pow(centers + 1.0 + targets, 2);
}
