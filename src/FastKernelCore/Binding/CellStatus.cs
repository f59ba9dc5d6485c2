namespace FastKernelCore;

/// <summary>How a scored value compares with the training data.</summary>
public enum CellStatus
{
    /// <summary>A known category, or a number that is not far from those of training.</summary>
    Usual,

    /// <summary>No value was given.</summary>
    Missing,

    /// <summary>A category that training never saw.</summary>
    NewCategory,

    /// <summary>
    /// Far outside the training range, as <see cref="Model.IndexOutsideRange(ReadOnlySpan{double})"/> means it.
    /// </summary>
    OutsideRange,
}
