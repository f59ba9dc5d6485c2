namespace FastKernelCore;

/// <summary>Where kernel values go.</summary>
internal interface ISink
{
    /// <summary>Into a sum weighted by the values at the target, instead of into the target.</summary>
    static abstract bool Sums { get; }
}
