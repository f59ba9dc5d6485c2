namespace FastKernelCore;

/// <summary>A way to derive sigma from the rows. Each is computed by <see cref="Bandwidth.Sigma"/>.</summary>
public enum SigmaRule
{
    /// <summary>The root of the total variance: √(Σⱼ var xⱼ).</summary>
    TotalVariance,

    /// <summary>The mean distance of the rows to their mean (Teixeira, equation 21).</summary>
    MeanDistance,

    /// <summary>
    /// The Frobenius norm of the covariance matrix (Xu). It grows with the square of the data's scale.
    /// </summary>
    CovarianceNorm,

    /// <summary>The median distance between two different rows, over at most 2,000 evenly spaced rows.</summary>
    MedianDistance,
}
