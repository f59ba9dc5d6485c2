namespace FastKernelCore;

/// <summary>The constants of the reduction: a part of the fit's settings.</summary>
internal sealed record ReductionSettings
{
    public Recipe Recipe { get; init; } = new()
    {
        Name = "student",
        Segments = 48,
        StepScale = 0.2f,
        Screening = 0.5f,
        StartSpread = 2,
        Rate = 0.06f,

        // Fast slopes take up what is additive, which keeps each column's effect its own.
        SlopeRate = 0.9f,
        VectorDecay = 0,
        CoefficientDecay = 0,
        GatePenalty = 0,
        MinGate = 0.01f,
        Averaging = 30,
    };

    /// <summary>A larger one must be worth more, since it costs more time for each row.</summary>
    public StudentSize[] Sizes { get; init; } =
    [
        new(Centers: 32, Dimensions: 16, Steps: 2000, MaxMiss: 0.004, MinGain: 0),
        new(Centers: 64, Dimensions: 16, Steps: 2000, MaxMiss: 0.008, MinGain: 0.0015),
        new(Centers: 128, Dimensions: 16, Steps: 2500, MaxMiss: 0.016, MinGain: 0.002),
        new(Centers: 256, Dimensions: 16, Steps: 3000, MaxMiss: 0.08, MinGain: 0.003),
        new(Centers: 256, Dimensions: 32, Steps: 3000, MaxMiss: 0, MinGain: 0.005),
    ];

    /// <summary>A regression may miss by this much more: its error is the root of its loss.</summary>
    public double RegressionSlack { get; init; } = 2;

    /// <summary>
    /// A held-out loss below this share of a guess's is as good as none, and is not worth more centers.
    /// </summary>
    public double LossFloor { get; init; } = 0.01;

    /// <summary>The weakest terms are left out, for as long as that adds at most this to the miss.</summary>
    public double PruningMiss { get; init; } = 0.001;

    /// <summary>A larger student draws a row this many more times if the smaller one missed it by the mean.</summary>
    public double HardRowCopies { get; init; } = 3;

    public int MixedRows { get; init; } = 40_000;

    /// <summary>The most mixed rows × outputs.</summary>
    public int MaxMixedValues { get; init; } = 1_500_000;

    /// <summary>A mixed row takes a random share of its columns from another row, up to this.</summary>
    public double MaxSwapShare { get; init; } = 0.5;

    /// <summary>That other row is the nearest of this many, so that the mix looks like a real row.</summary>
    public int Candidates { get; init; } = 6;

    /// <summary>Real rows are repeated until they are this many for each mixed one.</summary>
    public double RealShare { get; init; } = 1.5;

    /// <summary>The mixed rows that are held out, to show a miss.</summary>
    public int CheckedRows { get; init; } = 2000;

    /// <summary>
    /// The mean of the folds is taken to have at most this share less loss than each has on its held-out rows.
    /// </summary>
    public double MaxAveragingGain { get; init; } = 0.25;

    /// <summary>How much the spreads of a regression count, beside its predictions.</summary>
    public float SpreadWeight { get; init; } = 0.05f;
}
