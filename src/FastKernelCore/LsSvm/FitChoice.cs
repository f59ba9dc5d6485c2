namespace FastKernelCore;

/// <summary>What the "choose" stage gives: everything of a model but its coefficients.</summary>
/// <param name="Data">The rows, under the feature map that was chosen.</param>
/// <param name="Kernel">Acts on mapped rows.</param>
/// <param name="Cost">The inverse of the ridge penalty.</param>
/// <param name="Centers">Mapped like the rows.</param>
internal sealed record FitChoice(TrainingData Data, Kernel Kernel, double Cost, CenterSet Centers)
{
    /// <summary>The name of what picked the centers, if anything did.</summary>
    public string? Selector { get; init; }

    /// <summary>Every setting that was tried.</summary>
    public IReadOnlyList<TuningStep> Trace { get; init; } = [];

    /// <summary>Whether anything was searched for. Only such a choice is validated.</summary>
    public required bool WasSearched { get; init; }

    public TuningCache? Cache { get; init; }

    /// <summary>How much was learned, which for very few rows is less than was asked.</summary>
    public Learning Learned { get; init; }

    /// <summary>For a <see cref="RidgedMap"/>.</summary>
    public double Jitter { get; init; }

    /// <summary>Whether the cost suits the number of sampled rows, so that a stream should choose it again.</summary>
    public bool CostSuitsSample { get; init; }

    /// <summary>The factor on a validation error that makes up for the search's luck.</summary>
    public double Optimism { get; init; } = 1;

    /// <summary>The search's own held-out outputs, if it has them under the model's code.</summary>
    public HeldOut? HeldOut { get; init; }

    /// <summary>The rows of the set that the feature map did not learn from; null if it learned from none.</summary>
    public int[]? Unseen { get; init; }
}
