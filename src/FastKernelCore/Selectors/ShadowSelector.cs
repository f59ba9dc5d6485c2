namespace FastKernelCore;

public static partial class Selectors
{
    /// <summary>
    /// Kingravi's shadow set: the first remaining row absorbs all that are nearer than σ/ℓ, and their count is its
    /// weight.
    /// </summary>
    /// <remarks>
    /// It needs a Gaussian, Laplacian or Matérn kernel. If it finds more centers than are allowed, the heaviest are
    /// kept.
    /// </remarks>
    /// <param name="ell">ℓ. A larger one gives more centers and a smaller error.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="ell"/> is not a finite number above 0.</exception>
    public static Selector Shadow(double ell = 4) => new ShadowSelector(Guard.Positive(ell, nameof(ell)));
}

internal sealed class ShadowSelector(double ell) : Selector("shadow")
{
    private const int BatchRows = 8192;

    internal override bool FindsCount => true;

    internal override bool UsesKernel => true;

    internal override bool FixesCount => true;

    internal override string WayToFewer => "Lower ell, or limit the centers.";

    internal override CenterSet SelectInOnePass(
        UnlabelledData data, Kernel kernel, int? maxCenters, Action<int> requireRoom)
    {
        ShadowSet shadows = Start(kernel, data.Rows.Columns);
        foreach (Rows batch in data.Batches("selecting"))
        {
            shadows.Add(batch, data.Run.Workers);
            requireRoom(Math.Min(shadows.Count, maxCenters ?? int.MaxValue));
        }
        return Heaviest(shadows.ToCenters(), maxCenters, data.Run);
    }

    internal override CenterSet Select(SelectionRequest request)
    {
        ShadowSet shadows = Start(request.Kernel, request.Rows.Columns);
        for (int top = 0; top < request.Rows.Count; top += BatchRows)
        {
            request.Run.Report("selecting", (double)top / request.Rows.Count);
            shadows.Add(request.Rows.Slice(top, Math.Min(BatchRows, request.Rows.Count - top)), request.Run.Workers);
        }
        return Heaviest(shadows.ToCenters(), request.Count, request.Run);
    }

    /// <summary>An empty set, for rows that arrive in batches.</summary>
    private ShadowSet Start(Kernel kernel, int features) => kernel.Sigma is double sigma
        ? new ShadowSet(features, sigma / ell)
        : throw new ArgumentException(
            $"The shadow selector needs a Gaussian, Laplacian or Matérn kernel, not {kernel}. Select by kmeans.");

    /// <summary>The set itself, or its heaviest centers, whose weights must then be counted anew.</summary>
    private static CenterSet Heaviest(CenterSet set, int? maxCenters, FitRun run)
    {
        int found = set.Centers.Count;
        if (maxCenters is not int count || count >= found)
            return set;
        run.Note($"Of {found} shadow centers the {count} heaviest were kept, so the shadow error bounds do not hold.");
        int[] kept = [.. Enumerable.Range(0, found).OrderByDescending(c => set.Weights![c]).Take(count).Order()];
        return set.Gather(kept) with { Weights = null };
    }
}
