namespace FastKernelCore;

/// <summary>What a residual e costs. s is the residuals' robust scale, or ½ for classes.</summary>
public enum Loss
{
    /// <summary>e².</summary>
    Squared,

    /// <summary>2s|e|, the L1 loss, rounded off within s / 100 of zero.</summary>
    Absolute,

    /// <summary>e² up to |e| = 1.345 s, and linear beyond.</summary>
    Huber,

    /// <summary>
    /// For counts, whose variance grows with their mean. The default fit takes it through a log link.
    /// </summary>
    Poisson,

    /// <summary>For amounts whose deviation grows with their mean, such as prices; through a log link.</summary>
    Gamma,

    /// <summary>
    /// For amounts that are often 0, such as claims: Tweedie's deviance of power 1.5, through a log link.
    /// </summary>
    Tweedie,
}
