namespace FastKernelCore;

/// <summary>How a scored value compares with the training data.</summary>
public enum CellStatus
{
    /// <summary>A known level, or a number that is not far from those of training.</summary>
    Usual,

    /// <summary>Missing.</summary>
    Gap,

    /// <summary>A category that training never saw.</summary>
    NewLevel,

    /// <summary>
    /// Far outside the training range, as <see cref="Model.IndexOutsideRange(ReadOnlySpan{double})"/> means it.
    /// </summary>
    OutsideRange,
}
