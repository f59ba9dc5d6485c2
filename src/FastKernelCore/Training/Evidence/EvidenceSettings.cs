namespace FastKernelCore;

/// <summary>The constants of the evidence search that were chosen by measuring.</summary>
internal sealed record EvidenceSettings
{
    /// <summary>The centers that the warps are learned with.</summary>
    public int FirstCenters { get; init; } = 128;

    /// <summary>The most segments of a warp.</summary>
    public int MaxSegments { get; init; } = 16;

    /// <summary>The most steps of the descent that learns the widths.</summary>
    public int WidthSteps { get; init; } = 10;

    /// <summary>The most steps of the descent that learns the warps.</summary>
    public int WarpSteps { get; init; } = 25;

    /// <summary>The most steps of each later descent.</summary>
    public int Steps { get; init; } = 60;

    /// <summary>The steps on all rows, once the held-out ones have made their choice.</summary>
    public int FinalSteps { get; init; } = 12;

    /// <summary>A descent ends after this many checks without a gain.</summary>
    public int Patience { get; init; } = 3;

    /// <summary>The arithmetic that one descent may take: a second or two.</summary>
    public double MaxFlops { get; init; } = 8e10;

    /// <summary>Up to this many rows, several folds are held out in turn, since one would be too small.</summary>
    public int FewRows { get; init; } = 1400;

    /// <summary>How many of the five folds that is.</summary>
    public int FoldsOfFewRows { get; init; } = 3;

    /// <summary>Twice the scoring time must cut the held-out error by this share.</summary>
    public double WorthDoubling { get; init; } = 0.015;

    /// <summary>An error this small is as good as none, and is not worth more centers.</summary>
    public double ErrorFloor { get; init; } = 0.004;
}
