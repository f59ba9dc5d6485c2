namespace FastKernelCore;

/// <summary>A kernel, cost and centers, with their validation error.</summary>
internal sealed record Setting(Kernel Kernel, double Cost, CenterSet Centers, double Error)
{
    /// <summary>What tuning has worked out for this kernel and these centers, so that the fit need not do it again.</summary>
    public Groundwork? Groundwork { get; init; }

    public NystromMap Map(Workers workers, double[]? memory = null) =>
        Groundwork?.Map ?? NystromMap.Create(Kernel, Centers.Centers, workers, memory);
}

/// <summary>A map, and perhaps the moments of some set's rows under it.</summary>
internal sealed record Groundwork(NystromMap Map, TrainingSet? Set = null, Moments? Moments = null);
