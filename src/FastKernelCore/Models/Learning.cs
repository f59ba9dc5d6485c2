namespace FastKernelCore;

/// <summary>How much an LS-SVM learns besides its coefficients.</summary>
public enum Learning
{
    /// <summary>Nothing: features are standardised and centers selected, as in the papers.</summary>
    None,

    /// <summary>A curve for each feature and a linear map. Centers are then selected in that space.</summary>
    Metric,

    /// <summary>The metric, and where the centers stand.</summary>
    All,
}
