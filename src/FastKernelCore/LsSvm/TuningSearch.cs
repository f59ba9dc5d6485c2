namespace FastKernelCore;

/// <summary>How sigma and cost are searched.</summary>
public enum TuningSearch
{
    /// <summary>
    /// A search over sigma alone; one eigendecomposition then gives the exact validation error of every cost.
    /// </summary>
    Path,

    /// <summary>
    /// Coupled simulated annealing (90 evaluations), then Nelder–Mead (70), as De Brabanter and others tune.
    /// </summary>
    Annealing,
}
