namespace FastKernelCore;

/// <summary>One size of student. Each starts from the one before.</summary>
/// <param name="Centers">Its centers.</param>
/// <param name="Dimensions">The length of its vectors.</param>
/// <param name="Steps">Of its descent.</param>
/// <param name="MaxMiss">It is the model if it adds at most this share to the committee's held-out loss.</param>
internal sealed record StudentSize(int Centers, int Dimensions, int Steps, double MaxMiss);

/// <summary>The constants of the reduction: a part of the fit's settings.</summary>
internal sealed record ReductionSettings
{
    public Recipe Recipe { get; init; } = new()
    {
        Name = "student",
        Segments = 48,
        Screening = 0.5f,
        StartSpread = 2,
        Rate = 0.06f,

        // Fast slopes take up what is additive, which keeps each column's effect its own.
        SlopeRate = 0.9f,
        VectorDecay = 0,
        CoefficientDecay = 0,
        GatePenalty = 0,
        Averaging = 30,
    };

    /// <summary>A larger one must be worth more, since it costs more time for each row.</summary>
    public StudentSize[] Sizes { get; init; } =
    [
        new(32, 16, 2000, 0.004), new(64, 16, 2000, 0.008), new(128, 16, 2500, 0.016), new(256, 16, 3000, 0.08),
        new(256, 32, 3000, 0),
    ];

    /// <summary>A regression may miss by this much more: its error is the root of its loss.</summary>
    public double RegressionSlack { get; init; } = 2;

    /// <summary>
    /// A held-out loss below this share of a guess's is as good as none, and is not worth more centers.
    /// </summary>
    public double LossFloor { get; init; } = 0.01;

    /// <summary>The weakest terms are left out, for as long as that adds at most this to the miss.</summary>
    public double PruningMiss { get; init; } = 0.001;

    public int MixedRows { get; init; } = 40_000;

    /// <summary>The most mixed rows × outputs.</summary>
    public int MaxMixedValues { get; init; } = 1_500_000;

    /// <summary>A mixed row takes a random share of its columns from another row, up to this.</summary>
    public double MaxSwapShare { get; init; } = 0.5;

    /// <summary>That other row is the nearest of this many, so that the mix looks like a real row.</summary>
    public int Candidates { get; init; } = 6;

    /// <summary>Real rows are repeated until they are this many for each mixed one.</summary>
    public double RealShare { get; init; } = 0.5;

    /// <summary>The mixed rows that are held out, to show a miss.</summary>
    public int CheckedRows { get; init; } = 2000;

    /// <summary>A larger student is kept only if it takes this share off the miss.</summary>
    public double MinGain { get; init; } = 0.04;

    /// <summary>
    /// The mean of the folds is taken to have at most this share less loss than each has on its held-out rows.
    /// </summary>
    public double MaxAveragingGain { get; init; } = 0.25;

    /// <summary>How much the spreads of a regression count, beside its predictions.</summary>
    public float SpreadWeight { get; init; } = 0.05f;
}
