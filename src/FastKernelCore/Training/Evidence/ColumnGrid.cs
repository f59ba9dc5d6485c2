using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Where one feature's warp may bend, and how it starts.</summary>
/// <param name="Column">The feature.</param>
/// <param name="Knots">Strictly rising.</param>
/// <param name="Rises">
/// Each segment's first rise: its width in robust deviations, capped so that no gap rules the distance.
/// </param>
/// <param name="Median">The feature's.</param>
/// <param name="Variance">That of the first warp.</param>
internal sealed record ColumnGrid(int Column, double[] Knots, double[] Rises, double Median, double Variance)
{
    /// <summary>Knots need no more rows to be placed by.</summary>
    public const int MostRows = 8192;

    private const double LongestRise = 3, LongestIndicatorRise = 2;

    /// <summary>Columns of one category share a width; any other has its own.</summary>
    public int Group { get; init; } = Column;

    /// <summary>Whether it holds 0 and 1, and at most one value between them that stands for a gap.</summary>
    public bool IsIndicator { get; init; }

    /// <summary>One grid for each feature, null for a constant one; and each feature's median.</summary>
    public static (ColumnGrid[] Grids, double[] Medians) Of(Rows rows, int segments, Workers workers)
    {
        var grids = new ColumnGrid?[rows.Columns];
        double[] medians = new double[rows.Columns];
        workers.ForBlocks(rows.Columns, Blocking.Blocks(rows.Columns, 16), (first, count) =>
        {
            for (int column = first; column < first + count; column++)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                double[] sorted = rows.Column(column);
                Array.Sort(sorted);
                (medians[column], grids[column]) = (sorted[sorted.Length / 2], Of(column, sorted, segments));
            }
        });
        return (Grouped([.. grids.OfType<ColumnGrid>()], rows), medians);
    }

    private static ColumnGrid? Of(int column, double[] sorted, int segments)
    {
        ClipWildEnds(sorted);

        // A spread of a few roundings is no spread: 0.1 + 0.2 beside 0.3.
        if (!(sorted[^1] - sorted[0] > 1e-14 * Math.Abs(sorted[0]) + 1e-150))
            return null;
        int n = sorted.Length;
        double median = sorted[n / 2], deviation = Math.Sqrt(ColumnMoments.Of(new Rows(sorted, 1)).Variance(0));
        double[] knots = KnotsOf(sorted, segments);
        if (knots.Length == 2 || (knots is [0, _, 1] && sorted.Distinct().Count() == 3))
        {
            double width = knots[^1] - knots[0], rise = Rounded.Relative(width / deviation);
            if (median == sorted[0] || median == sorted[^1] || knots.Length > 2)
                rise = Math.Min(rise, LongestIndicatorRise);
            return new(column, [knots[0], knots[^1]], [rise], median, Rounded.Relative(Math.Pow(rise * deviation / width, 2)))
            {
                IsIndicator = knots is [0, .., 1],
            };
        }
        double middle = (sorted[n - 1 - n / 20] - sorted[n / 20]) / 2.5,
            scale = middle > 0 ? Math.Min(deviation, middle) : deviation;
        double[] rises = [.. knots.Skip(1)
            .Select((knot, k) => Rounded.Relative(Math.Min((knot - knots[k]) / scale, LongestRise)))];
        var grid = new ColumnGrid(column, knots, rises, median, 0);
        return grid with { Variance = CodedColumn.Of(grid, sorted).Variance(rises) };
    }

    /// <summary>A value far beyond all but a few others would flatten its whole segment, so the warp ends before it.</summary>
    private static void ClipWildEnds(double[] sorted)
    {
        int few = Math.Min(Math.Max(sorted.Length / 200, 2), (sorted.Length - 1) / 4);
        double low = sorted[few], high = sorted[^(few + 1)], reach = 2 * (high - low);
        for (int i = 0; i < few && reach > 0; i++)
            (sorted[i], sorted[^(i + 1)]) = (Math.Max(sorted[i], low - reach), Math.Min(sorted[^(i + 1)], high + reach));
    }

    /// <summary>
    /// Every value if there are few; else quantiles, in which a value that many rows share counts as one segment.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double[] KnotsOf(double[] sorted, int segments)
    {
        const int FewestRows = 12;
        List<(double Value, int Count)> runs = [];
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            while (end < sorted.Length && sorted[end] - sorted[start] <= 1e-14 * Math.Abs(sorted[start]) + 1e-150)
                end++;
            runs.Add((sorted[start], end - start));
        }
        int varying = sorted.Length - runs.Max(run => run.Count);
        segments = Math.Clamp(varying / FewestRows, 1, segments);
        if (runs.Count <= 1 + segments * 3 / 2 || runs is [(0, _), _, (1, _)])
            return [.. runs.Select(run => run.Value)];

        double most = Math.Max((double)varying / segments, 1), total = runs.Sum(run => Math.Min(run.Count, most)), seen = 0;
        List<int> places = [0];
        for (int i = 0, next = 1; i < runs.Count - 1; i++)
        {
            seen += Math.Min(runs[i].Count, most);
            if (seen < next * total / segments)
                continue;
            next++;
            if (i > 0)
                places.Add(i);
        }
        places.Add(runs.Count - 1);

        // A long tail gets one more knot, where two thirds of its values have passed.
        double Width(int segment) => runs[places[segment + 1]].Value - runs[places[segment]].Value;

        if (places.Count > 3 && places[^1] - places[^2] >= FewestRows && Width(places.Count - 2) > 3 * Width(places.Count - 3))
            places.Insert(places.Count - 1, (places[^2] + 2 * places[^1]) / 3);
        if (places.Count > 3 && places[1] >= FewestRows && Width(0) > 3 * Width(1))
            places.Insert(1, places[1] / 3);
        return [.. places.Select(place => runs[place].Value)];
    }

    /// <summary>Neighbouring indicators of which no row sets two are one category.</summary>
    [MethodImpl(Jit.Hot)]
    private static ColumnGrid[] Grouped(ColumnGrid[] grids, Rows rows)
    {
        bool[] taken = new bool[rows.Count];
        for (int j = 0, used = 0; j < grids.Length; j++)
        {
            if (!grids[j].IsIndicator)
                continue;
            double[] values = rows.Column(grids[j].Column);
            bool joins = j > 0 && grids[j - 1].IsIndicator && used > 0;
            for (int i = 0; i < values.Length && joins; i++)
                joins = !(taken[i] && values[i] == 1);
            if (joins)
            {
                grids[j] = grids[j] with { Group = grids[j - 1].Group };
            }
            else
            {
                Array.Clear(taken);
                used = 0;
            }
            for (int i = 0; i < values.Length; i++)
                (taken[i], used) = (taken[i] || values[i] == 1, used + (values[i] == 1 ? 1 : 0));
        }
        return grids;
    }
}
