namespace FastKernelCore;

public static partial class Selectors
{
    /// <summary>
    /// The pivots of greedy incomplete Cholesky: each is the row farthest from the span of those before it.
    /// </summary>
    /// <remarks>
    /// Without a number of centers it stops once 1% of the kernel matrix's trace is left. It favours outliers.
    /// </remarks>
    public static Selector Greedy() => new CholeskySelector("greedy", PivotRule.Greedy);

    /// <summary>
    /// The pivots of RPCholesky: each is drawn in proportion to its squared distance from the span so far.
    /// </summary>
    /// <remarks>Without a number of centers it stops once 1% of the kernel matrix's trace is left.</remarks>
    public static Selector RpCholesky() => new CholeskySelector("rpcholesky", PivotRule.Random);
}

internal sealed class CholeskySelector(string name, PivotRule rule) : Selector(name)
{
    internal override bool FindsCount => true;

    internal override bool UsesKernel => true;

    internal override bool TakesTolerance => true;

    internal override CenterSet Select(SelectionRequest request) =>
        CenterSet.OfRows(request.Rows, Factor(request).Pivots);

    /// <summary>The factor too, whose rows are the Nyström features.</summary>
    internal override CholeskyFactor Factor(SelectionRequest request)
    {
        request.Run.Report("selecting", 0);
        return CholeskyFactor.Compute(
            request.Kernel, request.Rows, request.Count ?? int.MaxValue, request.Tolerance, request.Run.Workers, rule,
            request.Run.Seed);
    }
}
