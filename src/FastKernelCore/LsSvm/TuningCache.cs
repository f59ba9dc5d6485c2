namespace FastKernelCore;

/// <summary>What tuning has worked out for a kernel and centers, so that the solver need not do it again.</summary>
/// <param name="Map">Their features.</param>
/// <param name="Moments">
/// Those of every row of the set that was tuned on, with its own weights; null if some were left out.
/// </param>
internal sealed record TuningCache(NystromMap Map, Moments? Moments = null)
{
    /// <summary>Hands its matrices on to later work, which spends this object.</summary>
    public void Release(Arena arena)
    {
        arena.Return(Map.Whitening.Values);
        Moments?.Release();
    }
}
