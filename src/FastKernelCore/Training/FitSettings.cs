namespace FastKernelCore;

/// <summary>
/// Every constant of the default fit that was chosen by measuring. <c>bench arena --set</c> varies them.
/// </summary>
internal sealed record FitSettings
{
    private static readonly Recipe Plain = new() { Name = "plain" };

    private static readonly Recipe Sharp = new()
    {
        Name = "sharp",
        Centers = 32,
        Segments = 48,
        StepScale = 2,
        Screening = 0.5f,
        StartSpread = 1,
        StepPenalty = 0.1f,
    };

    private static readonly Recipe Fine = new()
    {
        Name = "fine",
        Centers = 256,
        StepScale = 0.25f,
        LevelScale = 2,
        Screening = 0.25f,
        StartSpread = 5,
        Rate = 0.03f,
        CoefficientDecay = 0,
        GatePenalty = 0.02f,
    };

    private static readonly Recipe Wide = Fine with { Name = "wide", Centers = 128, Dimensions = 32, Screening = 0.5f };

    public EncodingSettings Encoding { get; init; } = new();

    /// <summary>The members that are fitted by gradient descent.</summary>
    public Recipe[] Recipes { get; init; } = [Sharp, Fine];

    /// <summary>One more for a wide table.</summary>
    public Recipe LinearRecipe { get; init; } =
        Plain with { Name = "linear", IsLinear = true, Centers = 16, StartSpread = 1, SlopeRate = 1, StepShare = 0.25 };

    /// <summary>One more, under a log link, for a target that is never negative and varies enough.</summary>
    public Recipe LogRecipe { get; init; } = Plain with { Name = "log", StepShare = 0.25 };

    /// <summary>The least deviation of such a target, over its mean.</summary>
    public double MinLogVariation { get; init; } = 0.4;

    /// <summary>
    /// The model takes the log link if that member's loss is below this share of the best other recipe's.
    /// </summary>
    public double MaxLogLossShare { get; init; } = 0.97;

    /// <summary>Learns which rows of a regression have large errors.</summary>
    public Recipe SpreadRecipe { get; init; } =
        Plain with { Name = "spread", Centers = 16, StartSpread = 1, Rate = 0.02f, StepShare = 0.25 };

    /// <summary>It is used if it explains this share of the deviance of the errors' sizes.</summary>
    public double MinSpreadGain { get; init; } = 0.01;

    /// <summary>An error counts for at most this many usual ones there.</summary>
    public double MaxRelativeError { get; init; } = 10;

    public TreeRecipe[] Trees { get; init; } = [new()];

    /// <summary>Trees take a turn for each class, and help least where there are many.</summary>
    public int MaxTreeOutputs { get; init; } = 8;

    /// <summary>The evidence search joins tables of up to this many rows.</summary>
    public int MaxEvidenceRows { get; init; } = 6000;

    public double MaxEvidenceCells { get; init; } = 2e6;

    public int MaxEvidenceOutputs { get; init; } = 40;

    public int EvidenceCenters { get; init; } = 128;

    public EvidenceSettings Evidence { get; init; } = new();

    /// <summary>Its weight lies halfway between this and the best on its own held-out rows, which are few.</summary>
    public double EvidenceWeight { get; init; } = 0.3;

    /// <summary>With fewer independent rows, the papers' tuning takes the committee's place.</summary>
    public int MinRows { get; init; } = 40;

    /// <summary>A table of fewer rows has less to teach, and gets fewer steps and mixed rows.</summary>
    public int FullWorkRows { get; init; } = 500;

    /// <summary>The most rows that are learned from; all of them refine the coefficients.</summary>
    public int MaxRows { get; init; } = 500_000;

    /// <summary>The most doubles that those rows may take in a fit.</summary>
    public double MaxValues { get; init; } = 1.5e8;

    /// <summary>The most rows in a stream's sample.</summary>
    public int StreamedRows { get; init; } = 200_000;

    /// <summary>The most cells in it.</summary>
    public int StreamedValues { get; init; } = 2_000_000;

    public int Folds { get; init; } = 5;

    /// <summary>Folds are fitted until their training rows add up to this; two at least.</summary>
    public int FoldRows { get; init; } = 150_000;

    /// <summary>The rows of a fold, beyond which a table gets more folds, so that it holds out less.</summary>
    public int MaxHeldOutRows { get; init; } = 20_000;

    public int MinEpochSteps { get; init; } = 16;

    public int MaxEpochSteps { get; init; } = 1000;

    /// <summary>The most steps of a descent, unless <see cref="MinPasses"/> over the rows take more.</summary>
    public int MaxSteps { get; init; } = 4000;

    public double MinPasses { get; init; } = 3;

    /// <summary>A fit goes on to this many epochs beyond <see cref="PatienceFactor"/> times its last gain's.</summary>
    public int Patience { get; init; } = 4;

    public double PatienceFactor { get; init; } = 1.15;

    /// <summary>A smaller share of the loss is no gain.</summary>
    public double MinGain { get; init; } = 0.0005;

    /// <summary>A member takes the terms that explain most alone, up to this many.</summary>
    public int MaxTerms { get; init; } = 256;

    /// <summary>Curves get fewer segments where all terms together would have more than this.</summary>
    public int MaxSegments { get; init; } = 2000;

    /// <summary>A term that explains more than this starts no stronger.</summary>
    public double MaxChiSquare { get; init; } = 30;

    /// <summary>The members' weights are this many greedy picks, with repeats.</summary>
    public int Picks { get; init; } = 10;

    /// <summary>The share of the rows that validation in time holds out.</summary>
    public double LaterShare { get; init; } = 0.2;

    /// <summary>A trend goes on if it leaves at most this share of their squared error.</summary>
    public double MaxTrendErrorShare { get; init; } = 0.95;

    public ReductionSettings Reduction { get; init; } = new();

    public static FitSettings For(Effort effort) => effort switch
    {
        Effort.Quick => new()
        {
            Recipes = [Plain with { Centers = 32 }],
            Trees = [new() { Rate = 0.25f, MaxRounds = 120, MaxRowRounds = 6e6 }],
            MinLogVariation = double.PositiveInfinity,
            MaxEvidenceRows = 0,
            FoldRows = 12_000,
            MaxSteps = 1200,
            MinPasses = 1,
            Patience = 3,
            Reduction = new()
            {
                MixedRows = 10_000,
                CheckedRows = 1000,
                Sizes =
                [
                    new(Centers: 32, Dimensions: 16, Steps: 1000, MaxMiss: 0.015, MinGain: 0),
                    new(Centers: 64, Dimensions: 16, Steps: 1000, MaxMiss: 0.06, MinGain: 0.0015),
                    new(Centers: 128, Dimensions: 16, Steps: 1000, MaxMiss: 0, MinGain: 0.005),
                ],
            },
        },
        Effort.Thorough => new()
        {
            Recipes = [Sharp, Fine, Wide],
            Trees =
            [
                new() { Rate = 0.05f, MaxRounds = 1600, MaxRowRounds = 1e8 },
                new() { Leaves = 8, MaxRounds = 1000 },
            ],
            MaxTreeOutputs = 12,
            MaxEvidenceRows = 12_000,
            Folds = 8,
            FoldRows = 400_000,
            MaxSteps = 8000,
            MinPasses = 8,
            Patience = 6,
            MaxRows = 2_000_000,
            Reduction = new()
            {
                MixedRows = 100_000,
                MaxMixedValues = 4_000_000,
                Sizes =
                [
                    new(Centers: 64, Dimensions: 16, Steps: 4000, MaxMiss: 0.003, MinGain: 0),
                    new(Centers: 128, Dimensions: 16, Steps: 5000, MaxMiss: 0.006, MinGain: 0.0005),
                    new(Centers: 256, Dimensions: 16, Steps: 6000, MaxMiss: 0.012, MinGain: 0.001),
                    new(Centers: 256, Dimensions: 32, Steps: 6000, MaxMiss: 0.04, MinGain: 0.002),
                    new(Centers: 512, Dimensions: 32, Steps: 8000, MaxMiss: 0, MinGain: 0.004),
                ],
            },
        },
        _ => new(),
    };

    /// <summary>With the work that a table of so many rows is worth.</summary>
    public FitSettings ForRows(int rows)
    {
        double share = Math.Clamp((double)rows / FullWorkRows, 0.1, 1);
        int Steps(int full) => (int)Math.Ceiling(Math.Sqrt(share) * full);
        return this with
        {
            MaxSteps = Steps(MaxSteps),
            Reduction = Reduction with
            {
                MixedRows = (int)(share * Reduction.MixedRows),
                Sizes = Array.ConvertAll(Reduction.Sizes, size => size with { Steps = Steps(size.Steps) }),
            },
        };
    }

    public BasisOptions BasisOf(Recipe recipe, int terms) =>
        new(Math.Min(recipe.Segments, MaxSegments / Math.Min(terms, MaxTerms)), recipe.StepScale, recipe.LevelScale);
}
