namespace FastKernelCore;

/// <summary>How a model is expected to do on new rows, from rows that were held out of its fit.</summary>
/// <remarks>The errors are raised by as much as the search gained by choosing on those rows.</remarks>
public sealed record ValidationSummary
{
    /// <summary>The number of held-out rows.</summary>
    public int Rows { get; init; }

    /// <summary>
    /// Of a default classifier: how many of them are of the rarest class. With few, the estimate is rough.
    /// </summary>
    public int? RareClassRows { get; init; }

    /// <summary>Of a classifier: the share of rows that are predicted right.</summary>
    public double? Accuracy { get; init; }

    /// <summary>The accuracy of always guessing the commonest class.</summary>
    public double? GuessAccuracy { get; init; }

    /// <summary>Of two classes: the area under the ROC curve. Guessing gives ½.</summary>
    public double? Auc { get; init; }

    /// <summary>Of a regressor: R², averaged over the targets that vary. Guessing gives 0.</summary>
    public double? RSquared { get; init; }

    /// <summary>The root of the mean squared error, over all targets.</summary>
    public double? Rmse { get; init; }

    /// <summary>That of always guessing the mean.</summary>
    public double? GuessRmse { get; init; }
}
