using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>Runs a selector for a fit without targets, and weighs its centers.</summary>
/// <param name="Data">The rows.</param>
/// <param name="Kernel">The kernel of the fit.</param>
/// <param name="Selector">The selector.</param>
/// <param name="MaxCenters">The most centers, if the user has said.</param>
/// <param name="Tolerance">The tolerance, if the user has said.</param>
internal sealed record CenterChoice(
    UnlabelledData Data, Kernel Kernel, Selector Selector, int? MaxCenters, double? Tolerance = null)
{
    public const int DefaultCount = 500;

    /// <summary>
    /// Refuses a number of centers that the method could not go on with. It is asked as early as one is known.
    /// </summary>
    public Action<int> RequireRoom { get; init; } = _ => { };

    public SelectionRequest Request()
    {
        int? count = MaxCenters ?? (Selector.FindsCount ? null : DefaultCount);
        if (count > Data.Rows.Count)
            count = Data.Rows.Count;
        RequireRoom(count ?? 0);
        var request = new SelectionRequest(Data.Rows, Kernel, count, Data.Scaler, Data.Run);
        return Tolerance is double tolerance ? request with { Tolerance = tolerance } : request;
    }

    public CenterSet Select()
    {
        CenterSet? set = Selector.SelectInOnePass(Data, Kernel, MaxCenters, RequireRoom);
        set ??= Data.InWhole(Selector.Select(Request()));
        if (set.Centers.Count == 0)
            throw new ArgumentException("Every row is zero in feature space, so there is nothing to fit.");
        RequireRoom(set.Centers.Count);
        return set;
    }

    /// <summary>
    /// Distinct centers with positive weights that sum to the rows: the selector's own, or nearest-center counts.
    /// </summary>
    public CenterSet Weighted()
    {
        CenterSet set = Select();
        if (set.Weights is not null)
            return set;
        var nearest = new NearestCenters(set.Centers);
        double[] counts = new double[set.Centers.Count];
        foreach (Rows batch in Data.Batches("weighing"))
            nearest.Count(batch, counts, Data.Run.Workers);
        int[] kept = [.. Enumerable.Range(0, counts.Length).Where(c => counts[c] > 0)];
        int dropped = counts.Length - kept.Length;
        if (dropped > 0)
            Data.Run.Note($"{dropped} of {counts.Length} centers are nearest to no row and were dropped.");
        return (set with { Weights = counts }).Gather(kept);
    }

    /// <summary>Distinct centers, each weighing as many times as it was picked.</summary>
    public CenterSet Counted()
    {
        CenterSet set = Select();
        IEnumerable<int> places = Enumerable.Range(0, set.Centers.Count);
        IGrouping<int, int>[] copies = [.. places.GroupBy(c => c, SameRow(set.Centers))];
        double[] weights = [.. copies.Select(group => (double)group.Count())];
        return set.Gather([.. copies.Select(group => group.Key)]) with { Weights = weights };
    }

    private static EqualityComparer<int> SameRow(Rows rows) => EqualityComparer<int>.Create(
        (a, b) => MemoryMarshal.AsBytes(rows[a]).SequenceEqual(MemoryMarshal.AsBytes(rows[b])),
        row =>
        {
            HashCode hash = default;
            hash.AddBytes(MemoryMarshal.AsBytes(rows[row]));
            return hash.ToHashCode();
        });
}
