using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Where one feature's warp may bend, and how it starts.</summary>
/// <param name="Column">The feature.</param>
/// <param name="Knots">Strictly rising.</param>
/// <param name="Rises">Each segment's first rise: its width in robust deviations, up to 3.</param>
/// <param name="Median">The feature's.</param>
/// <param name="Variance">That of the first warp.</param>
internal sealed record ColumnGrid(int Column, double[] Knots, double[] Rises, double Median, double Variance)
{
    /// <summary>Knots need no more rows to be placed by.</summary>
    public const int MaxRows = 8192;

    private const int MinSegmentRows = 12;

    /// <summary>So that a long tail, or a gap between values, does not rule the distance.</summary>
    private const double MaxRise = 3;

    /// <summary>Whether it is a 0/1 feature, whose values cannot pass its ends.</summary>
    public bool IsIndicator => Knots is [0, 1];

    /// <summary>A grid for each feature that varies, and every feature's median.</summary>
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
                medians[column] = sorted[sorted.Length / 2];
                grids[column] = Of(column, sorted, segments);
            }
        });
        return ([.. grids.OfType<ColumnGrid>()], medians);
    }

    private static ColumnGrid? Of(int column, double[] sorted, int segments)
    {
        ClipWildEnds(sorted);
        if (AreEqual(sorted[0], sorted[^1]))
            return null;
        double deviation = Math.Sqrt(ColumnMoments.Of(new Rows(sorted, 1)).Variance(0));
        double[] knots = KnotsOf(sorted, segments);
        double median = sorted[sorted.Length / 2];
        if (knots is [double min, double max])
            return new ColumnGrid(column, knots, [Rounded.Relative((max - min) / deviation)], median, Variance: 1);

        // A heavy tail inflates the deviation, but not the range of the middle 90% of the values.
        int tail = sorted.Length / 20;
        double bulk = (sorted[^(tail + 1)] - sorted[tail]) / 2.5;
        double scale = bulk > 0 ? Math.Min(deviation, bulk) : deviation;
        double RiseOf(double start, double end) => Rounded.Relative(Math.Min((end - start) / scale, MaxRise));
        double[] rises = [.. knots.Zip(knots.Skip(1), RiseOf)];
        return new ColumnGrid(column, knots, rises, median, CodedColumn.Of(knots, sorted).Variance(rises));
    }

    /// <summary>A difference of a few roundings is none: 0.1 + 0.2 beside 0.3.</summary>
    private static bool AreEqual(double low, double high) => high - low <= 1e-14 * Math.Abs(low) + 1e-150;

    /// <summary>A value far beyond all but a few others would flatten the warp, so the warp ends before it.</summary>
    private static void ClipWildEnds(double[] sorted)
    {
        int few = Math.Min(Math.Max(sorted.Length / 200, 2), (sorted.Length - 1) / 4);
        double low = sorted[few];
        double high = sorted[^(few + 1)];
        if (low == high)
            return;
        double reach = 2 * (high - low);
        for (int i = 0; i < few; i++)
        {
            sorted[i] = Math.Max(sorted[i], low - reach);
            sorted[^(i + 1)] = Math.Min(sorted[^(i + 1)], high + reach);
        }
    }

    /// <summary>
    /// Every value if there are few; else quantiles, in which a value that many rows share counts as one segment.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double[] KnotsOf(double[] sorted, int maxSegments)
    {
        List<(double Value, int Count)> runs = RunsOf(sorted);
        int varying = sorted.Length - runs.Max(run => run.Count);
        int segments = Math.Clamp(varying / MinSegmentRows, 1, maxSegments);
        if (runs.Count <= 1 + segments * 3 / 2)
            return [.. runs.Select(run => run.Value)];

        double maxCount = Math.Max((double)varying / segments, 1);
        double total = runs.Sum(run => Math.Min(run.Count, maxCount));
        List<double> knots = [runs[0].Value];
        double seen = 0;
        int nextQuantile = 1;
        for (int i = 0; i < runs.Count - 1; i++)
        {
            seen += Math.Min(runs[i].Count, maxCount);
            if (seen < nextQuantile * total / segments)
                continue;
            nextQuantile++;
            if (i > 0)
                knots.Add(runs[i].Value);
        }
        return [.. knots, runs[^1].Value];
    }

    /// <summary>Each distinct value, and how many rows have it.</summary>
    [MethodImpl(Jit.Hot)]
    private static List<(double Value, int Count)> RunsOf(double[] sorted)
    {
        List<(double Value, int Count)> runs = [];
        int start = 0;
        for (int end = 1; end <= sorted.Length; end++)
        {
            if (end < sorted.Length && AreEqual(sorted[start], sorted[end]))
                continue;
            runs.Add((sorted[start], end - start));
            start = end;
        }
        return runs;
    }
}
