namespace FastKernelCore;

/// <summary>The constants of the encoders: a part of the fit's settings.</summary>
internal sealed record EncodingSettings
{
    /// <summary>The commonest levels of a column, up to this many, get vectors of their own.</summary>
    public int MaxOwnLevels { get; init; } = 200;

    /// <summary>A level with fewer rows shares the vector of the rare ones.</summary>
    public int MinLevelRows { get; init; } = 5;

    /// <summary>A column with more levels also gets curves of each level's count and target means.</summary>
    public int FewLevels { get; init; } = 10;

    /// <summary>The most classes or targets that get target means, or linear scores.</summary>
    public int MaxTargetTerms { get; init; } = 4;

    /// <summary>A level's target mean is drawn to the whole's as if by this many more rows.</summary>
    public double PriorRows { get; init; } = 10;

    /// <summary>
    /// Whole numbers are also codes if neighbours' target means differ by this many standard errors of luck.
    /// </summary>
    public double CodeRoughness { get; init; } = 6;

    /// <summary>A table gets linear scores if it has fewer rows than this for each column of numbers.</summary>
    public double WideRowsPerColumn { get; init; } = 10;

    /// <summary>The commonest columns of a sparse block get curves: at least this many.</summary>
    public int MinSparseCurves { get; init; } = 32;

    /// <summary>Beyond those, so does any that is set in this share of the rows.</summary>
    public double DenseShare { get; init; } = 0.05;
}
