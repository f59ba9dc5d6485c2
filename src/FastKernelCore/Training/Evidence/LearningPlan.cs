namespace FastKernelCore;

/// <summary>
/// The sizes of a search. They follow from the data's shape and never from a clock, so that a fit repeats itself.
/// </summary>
internal sealed record LearningPlan
{
    /// <summary>A linear map has no more outputs: a panel of floats, which keeps scoring cheap however wide the table.</summary>
    public const int MostDimensions = 32;

    /// <summary>With fewer independent rows, or more outputs, nothing is learned.</summary>
    private const int FewestRows = 40, MostOutputs = 256;

    /// <summary>The most sampled rows, and the most of their values that a step warps.</summary>
    private const int MostRows = 24_000, MostValues = 5_000_000;

    public required KernelKind Kind { get; init; }

    public required Freedom Freedom { get; init; }

    /// <summary>The rows of the sample that is learned on.</summary>
    public required int Rows { get; init; }

    /// <summary>The most features that enter the search.</summary>
    public required int Warps { get; init; }

    public required int Outputs { get; init; }

    /// <summary>
    /// The sample is dealt into this many folds, of which the first <see cref="JudgedFolds"/> are held out in turn.
    /// </summary>
    public required int Folds { get; init; }

    public required int JudgedFolds { get; init; }

    /// <summary>Whether one more lane learns from the whole sample, and gives the model.</summary>
    public required bool HasWholeLane { get; init; }

    /// <summary>The centers that the warps are learned with.</summary>
    public required int FirstCenters { get; init; }

    public required int MostMovedCenters { get; init; }

    /// <summary>The values in a raw row.</summary>
    public required int Features { get; init; }

    /// <summary>An error this small is as good as none, and is not worth more centers.</summary>
    public double ErrorFloor { get; init; } = 0.004;

    /// <summary>A descent ends after this many checks without a gain.</summary>
    public int Patience { get; init; } = 4;

    /// <summary>The arithmetic that one descent may take: a second or two.</summary>
    public double StepBudget { get; init; } = 8e10;

    /// <summary>
    /// The centers that are first set free: a panel of doubles, since fewer score no faster, and two for each class.
    /// </summary>
    public int FewestCenters => Math.Min(Blocking.Blocks(2 * Outputs, 32) * 32, Math.Min(FirstCenters, MostMovedCenters));

    /// <summary>The most centers in any descent.</summary>
    public int MostCenters => Math.Max(FirstCenters, MostMovedCenters);

    public int Lanes => JudgedFolds + (HasWholeLane ? 1 : 0);

    /// <summary>The segments of a warp.</summary>
    public int Segments => (int)Math.Clamp(Math.Sqrt(Rows) / 3, 2, 16);

    /// <summary>
    /// The doubles held at the peak: each lane's raw and coded rows, its passes, and the history of its descent.
    /// </summary>
    public double PeakValues => Lanes * (
        Rows * (2.0 * Features + 1.2 * Warps + 10.0 * Outputs) + Evidence.MemoryLength(Rows, Warps, MostCenters, Outputs)
        + 50.0 * Warps * MostCenters + 40.0 * Math.Pow(MostCenters + Outputs, 2));

    public static LearningPlan For(TrainingSet set, int outputs, LsSvmOptions options, FitRun run)
    {
        int features = set.Rows.Columns;
        Freedom freedom = Freedom.All & ~(options.Learns == Learning.All ? 0 : Freedom.Centers)
            & ~(options.Cost is null ? 0 : Freedom.Penalty);
        int rows = Math.Min(set.Count, Math.Clamp(MostValues / (features + 4 * outputs), 3000, MostRows));
        int warps = Math.Min(features, Math.Min(MostValues / rows, 3000));
        int half = Math.Max(rows / 2, 1), most = Math.Min(options.Learns == Learning.All ? options.Centers ?? half : half, half);

        // Few rows judge badly, and are quick to learn from, so more of them are held out in turn.
        double size = rows * Math.Max(1, warps / 100.0);
        int judged = !freedom.HasFlag(Freedom.Centers) || size > 1400 ? 1 : size > 600 ? 3 : 5;
        var plan = new LearningPlan
        {
            Kind = options.GivenKind ?? KernelKind.Matern32,
            Freedom = freedom,
            Rows = rows,
            Features = features,
            Warps = warps,
            Outputs = outputs,
            Folds = rows < 10_000 ? 5 : 7,
            JudgedFolds = judged,
            HasWholeLane = judged > 1,
            FirstCenters = Math.Min(half, 128),
            MostMovedCenters = Math.Min(most, outputs > 10 ? 256 : 128),
        };
        while (!plan.Allows(set.Rows.Values.Length, run.Memory) && plan.Rows > 1000)
            plan = plan with { Rows = plan.Rows * 3 / 4 };
        if (plan.Rows < rows)
            run.NoteShortMemory($"The features were learned from {plan.Rows} rows in place of {rows}");
        if (plan.Suits(rows))
            plan.RequireMemory(set.Rows.Values.Length, run.Memory, "Ask for fewer centers, or learn nothing.");
        return plan;
    }

    /// <summary>For copying a function without noise: one lane, and more patience.</summary>
    public static LearningPlan ForImitating(
        TrainingSet set, KernelKind kind, int firstCenters, int mostCenters, MemoryBudget memory)
    {
        var plan = new LearningPlan
        {
            Kind = kind,
            Freedom = Freedom.Penalty | Freedom.Centers,
            Rows = set.Count,
            Features = set.Rows.Columns,
            Warps = set.Rows.Columns,
            Outputs = set.Targets.Columns,
            Folds = 5,
            JudgedFolds = 1,
            HasWholeLane = false,
            FirstCenters = firstCenters,
            MostMovedCenters = mostCenters,
            ErrorFloor = 1e-9,
            Patience = 8,
            StepBudget = 2e11,
        };
        plan.RequireMemory(0, memory, "Give fewer rows, or ask for fewer centers.");
        return plan;
    }

    public bool Suits(int independentRows) => independentRows >= FewestRows && Outputs <= MostOutputs;

    /// <summary>Whether so many more doubles fit beside the search, with room to spare.</summary>
    public bool Allows(double values, MemoryBudget memory) => memory.Fits(1.5 * (PeakValues + Lanes * values));

    /// <summary>The steps that one descent may take from this geometry.</summary>
    public int AffordableSteps(Geometry start)
    {
        double m = start.Centers, r = start.Dimensions, warps = start.Warps.Length;
        double flops = Lanes * (double)Rows
            * (m * (3 * m + 6 * r + 4 * Outputs + 100) + warps * (start.Mix is null ? 100 : 100 + 6 * r));
        return (int)Math.Clamp(StepBudget / flops, 10, 1000);
    }

    private void RequireMemory(double otherValues, MemoryBudget memory, string wayOut) => memory.Require(
        PeakValues + otherValues, Evidence.MemoryLength(Rows, Warps, MostCenters, Outputs),
        $"Learning {MostMovedCenters} centers from {Rows} rows of {Features} features", wayOut);
}
