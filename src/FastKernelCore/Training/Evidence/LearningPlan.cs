namespace FastKernelCore;

/// <summary>
/// The sizes of a search. They follow from the data's shape and never from a clock, so that a fit repeats itself.
/// </summary>
internal sealed record LearningPlan
{
    /// <summary>With fewer independent rows, or more outputs, nothing is learned.</summary>
    private const int MinRows = 40, MaxOutputs = 256;

    /// <summary>A sample has as many rows as hold <see cref="MaxValues"/>, within these.</summary>
    private const int MinSampleRows = 3000, MaxSampleRows = 24_000;

    /// <summary>The most values that a step warps.</summary>
    private const int MaxValues = 5_000_000;

    private const int MaxWarps = 3000;

    /// <summary>A panel of doubles: fewer centers score no faster.</summary>
    private const int PanelCenters = 32;

    public required EvidenceSettings Settings { get; init; }

    public required KernelKind Kind { get; init; }

    public required Trainable Trainable { get; init; }

    /// <summary>The rows of the sample that is learned on.</summary>
    public required int Rows { get; init; }

    /// <summary>The values in a raw row.</summary>
    public required int Features { get; init; }

    /// <summary>The most features that enter the search.</summary>
    public required int Warps { get; init; }

    public required int Outputs { get; init; }

    /// <summary>The sample is dealt into this many folds.</summary>
    public int Folds { get; init; } = 5;

    /// <summary>The first so many of them are held out in turn.</summary>
    public int ScoredFolds { get; init; } = 1;

    /// <summary>The centers that the warps are learned with.</summary>
    public required int FirstCenters { get; init; }

    public required int MaxMovedCenters { get; init; }

    /// <summary>Whether one more fold learns from the whole sample, and gives the model.</summary>
    public bool HasWholeFold => ScoredFolds > 1;

    public int FittedFolds => ScoredFolds + (HasWholeFold ? 1 : 0);

    /// <summary>The centers that are first set free: two for each output, in whole panels.</summary>
    public int MinMovedCenters =>
        Math.Min(Blocking.Blocks(2 * Outputs, PanelCenters) * PanelCenters, Math.Min(FirstCenters, MaxMovedCenters));

    /// <summary>The most centers in any descent.</summary>
    public int MaxCenters => Math.Max(FirstCenters, MaxMovedCenters);

    /// <summary>The segments of a warp.</summary>
    public int Segments => (int)Math.Clamp(Math.Sqrt(Rows) / 3, 2, Settings.MaxSegments);

    /// <summary>The doubles of one fold's passes over its rows.</summary>
    public double PassValues => Evidence.MemoryLength(Rows, Warps, MaxCenters, Outputs);

    /// <summary>The doubles held at the peak.</summary>
    private double PeakValues
    {
        get
        {
            double rawAndCoded = Rows * (2.0 * Features + 1.2 * Warps + 10.0 * Outputs);
            double descentHistory = 50.0 * Warps * MaxCenters;
            double squares = 40.0 * Math.Pow(MaxCenters + Outputs, 2);
            return FittedFolds * (rawAndCoded + PassValues + descentHistory + squares);
        }
    }

    public static LearningPlan For(
        TrainingSet set, int outputs, LsSvmOptions options, EvidenceSettings settings, FitRun run)
    {
        bool movesCenters = options.Learns == Learning.All;
        Trainable trainable = Trainable.All;
        if (!movesCenters)
            trainable &= ~Trainable.Centers;
        if (options.Cost is not null)
            trainable &= ~Trainable.Penalty;

        int features = set.Rows.Columns;
        int rows = Math.Min(set.Count, Math.Clamp(MaxValues / (features + 4 * outputs), MinSampleRows, MaxSampleRows));
        int warps = Math.Min(features, Math.Min(MaxValues / rows, MaxWarps));
        int half = Math.Max(rows / 2, 1);
        int maxMoved = Math.Min(half, outputs > 10 ? 256 : 128);
        if (movesCenters && options.Centers is int given)
            maxMoved = Math.Min(maxMoved, given);

        // Several folds must be quick too, so a row of 300 features counts as three.
        bool isSmall = rows * Math.Max(1, warps / 100.0) <= settings.FewRows;
        var plan = new LearningPlan
        {
            Settings = settings,
            Kind = options.GivenKind ?? KernelKind.Matern32,
            Trainable = trainable,
            Rows = rows,
            Features = features,
            Warps = warps,
            Outputs = outputs,
            Folds = rows < 10_000 ? 5 : 7,
            ScoredFolds = movesCenters && isSmall ? settings.FoldsOfFewRows : 1,
            FirstCenters = Math.Min(half, settings.FirstCenters),
            MaxMovedCenters = maxMoved,
        };
        return plan.WithinMemory(set.Rows.Values.Length, run);
    }

    public bool Suits(int independentRows) => independentRows >= MinRows && Outputs <= MaxOutputs;

    /// <summary>Whether so many more doubles in each fold fit beside the search, with room to spare.</summary>
    public bool Allows(double values, MemoryBudget memory) => memory.Fits(1.5 * (PeakValues + FittedFolds * values));

    /// <summary>The steps that one descent may take from this geometry.</summary>
    public int AffordableSteps(Geometry start)
    {
        double centers = start.Centers;
        double flopsPerCenter = 3 * centers + 6 * start.Dimensions + 4 * Outputs + 100;
        double flopsPerWarp = 100 + (start.Mix is null ? 0 : 6 * start.Dimensions);
        double flops = FittedFolds * (double)Rows * (centers * flopsPerCenter + start.Warps.Length * flopsPerWarp);
        return (int)Math.Clamp(Settings.MaxFlops / flops, 10, 1000);
    }

    /// <exception cref="InsufficientMemoryException">The search does not fit beside those doubles.</exception>
    public void RequireMemory(double otherValues, MemoryBudget memory, string wayOut) => memory.Require(
        PeakValues + otherValues, PassValues,
        $"Learning {MaxMovedCenters} centers from {Rows} rows of {Features} features", wayOut);

    /// <summary>With fewer rows, if that is what it takes.</summary>
    private LearningPlan WithinMemory(double otherValues, FitRun run)
    {
        LearningPlan plan = this;
        while (!plan.Allows(otherValues, run.Memory) && plan.Rows > 1000)
            plan = plan with { Rows = plan.Rows * 3 / 4 };
        if (plan.Rows < Rows)
            run.NoteShortMemory($"The features were learned from {plan.Rows} rows in place of {Rows}");
        if (Suits(Rows))
            plan.RequireMemory(otherValues, run.Memory, "Ask for fewer centers, or learn nothing.");
        return plan;
    }
}
