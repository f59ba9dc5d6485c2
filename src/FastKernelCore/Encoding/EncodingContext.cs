namespace FastKernelCore;

/// <summary>What encoders may know of the targets. A row's terms never depend on the targets of its own fold.</summary>
/// <param name="Targets">The few that get terms, each about its mean.</param>
/// <param name="Weights">One for each row.</param>
/// <param name="Folds">Those of the fit's validation.</param>
/// <param name="Settings">The constants.</param>
/// <param name="Workers">The fit's.</param>
internal sealed record EncodingContext(
    double[][] Targets, float[] Weights, FoldPlan Folds, EncodingSettings Settings, Workers Workers)
{
    /// <summary>By place in a compact row.</summary>
    public IReadOnlyDictionary<int, Monotone> Constraints { get; init; } = new Dictionary<int, Monotone>();
}
