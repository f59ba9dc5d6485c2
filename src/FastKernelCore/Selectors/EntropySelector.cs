namespace FastKernelCore;

public static partial class Selectors
{
    /// <summary>
    /// Rows that spread out over the data, by raising their quadratic Rényi entropy (De Brabanter et al., 2010).
    /// </summary>
    /// <remarks>
    /// From a random start, a center is swapped for a row whenever that raises the entropy, until it hardly changes.
    /// The density estimate has a <see cref="Bandwidth.SheatherJones"/> bandwidth per feature, so the choice does not
    /// depend on the fit's kernel; the report notes any fallback. In a classification each class gets its share of the
    /// centers, and at least one if there are enough.
    /// </remarks>
    public static Selector Entropy() => new EntropySelector();
}

internal sealed class EntropySelector() : Selector("entropy")
{
    internal override CenterSet Select(SelectionRequest request)
    {
        Rows rows = request.Rows;
        FitRun run = request.Run;
        double[] bandwidths = Bandwidths(rows, run);
        int[][] groups = request.RowsByClass();
        int[] shares = Apportionment.BySize([.. groups.Select(group => group.Length)], request.Count!.Value);
        int[][] chosen = new int[groups.Length][];
        run.Workers.For(groups.Length, group =>
        {
            long seed = ((long)group << 32) + run.Seed;
            var search = new EntropySearch(rows, groups[group], bandwidths, shares[group], seed);
            search.Run(run.Workers.Cancellation);
            chosen[group] = search.Chosen;
        });
        return CenterSet.OfRows(rows, [.. chosen.SelectMany(group => group)]);
    }

    private static double[] Bandwidths(Rows rows, FitRun run)
    {
        var found = new DensityBandwidth[rows.Columns];
        run.Workers.For(rows.Columns, column =>
        {
            ReadOnlySpan<double> all = rows.Values.Span;
            double[] values = new double[rows.Count];
            for (int i = 0; i < values.Length; i++)
                values[i] = all[i * rows.Columns + column];
            found[column] = Bandwidth.SheatherJones(values);
        });
        IEnumerable<int> fallen = Enumerable.Range(0, found.Length).Where(column => found[column].Fallback is not null);
        foreach (IGrouping<string?, int> features in fallen.GroupBy(column => found[column].Fallback))
        {
            string count = $"{features.Count()} of {found.Length} features";
            string first = $"the first is {features.First()}, counted from 0";
            run.Note($"Entropy selection has no Sheather-Jones bandwidth for {count} ({first}). {features.Key}");
        }
        return [.. found.Select(bandwidth => bandwidth.Value)];
    }
}
