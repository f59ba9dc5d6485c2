namespace FastKernelCore;

/// <summary>One way to fit boosted trees, which see thresholds that smooth members blur.</summary>
internal sealed record TreeRecipe
{
    /// <summary>At most 256.</summary>
    public int Leaves { get; init; } = 32;

    /// <summary>The share of each Newton step that is taken.</summary>
    public float Rate { get; init; } = 0.1f;

    /// <summary>The share of the terms that each tree may use.</summary>
    public double TermShare { get; init; } = 0.5;

    /// <summary>The share of the rows that each tree is grown on.</summary>
    public double RowShare { get; init; } = 0.7;

    /// <summary>The least weight of a leaf, in rows of the mean curvature.</summary>
    public float MinLeafRows { get; init; } = 5;

    /// <summary>The L2 penalty on a leaf's value, as curvature.</summary>
    public float LeafPenalty { get; init; } = 1;

    /// <summary>The most bins of a term; at most 255.</summary>
    public int Bins { get; init; } = 128;

    /// <summary>
    /// A term's thresholds are tried at random, each with this chance, which smooths the sum of the trees.
    /// </summary>
    public double ThresholdShare { get; init; } = 0.25;

    public int MaxRounds { get; init; } = 600;

    /// <summary>The most rounds × rows × outputs, down to an eighth of <see cref="MaxRounds"/>.</summary>
    public double MaxRowRounds { get; init; } = 3e7;
}
