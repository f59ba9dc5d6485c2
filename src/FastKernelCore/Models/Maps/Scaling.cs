namespace FastKernelCore;

/// <summary>What a model does to raw features before its kernel sees them.</summary>
public enum Scaling
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>
    /// Subtracts each feature's mean and divides by its population deviation. A constant feature is ignored.
    /// </summary>
    Standard,
}
