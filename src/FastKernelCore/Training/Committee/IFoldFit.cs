namespace FastKernelCore;

/// <summary>One fold's fit, which a <see cref="CrossValidator"/> advances an epoch at a time.</summary>
internal interface IFoldFit
{
    /// <summary>Learns for one epoch, and writes the outputs of the fold's held-out rows.</summary>
    void RunEpoch(Span<float> heldOutOutputs, CancellationToken cancellation);

    /// <summary>Remembers the state after the last epoch as the best.</summary>
    void Keep();

    /// <summary>The function of the best epoch.</summary>
    IPredictor Best();
}
