using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Finds the text columns behind plain rows, where each level has a 0/1 feature.</summary>
internal static class Indicators
{
    /// <summary>
    /// The features that vary, column by column. Neighbouring indicators of which no row sets two are one column.
    /// </summary>
    public static int[][] Group(Rows rows)
    {
        List<List<int>> columns = [];

        // The rows that set one of the last column's indicators; null if that column is a number.
        HashSet<int>? taken = null;
        for (int feature = 0; feature < rows.Columns; feature++)
        {
            double[] values = rows.Column(feature);
            if (!values.AsSpan().ContainsAnyExcept(values[0]))
                continue;
            HashSet<int>? ones = IsIndicator(values)
                ? [.. Enumerable.Range(0, values.Length).Where(row => values[row] == 1)]
                : null;
            if (taken is not null && ones is not null && !taken.Overlaps(ones))
            {
                columns[^1].Add(feature);
                taken.UnionWith(ones);
            }
            else
            {
                columns.Add([feature]);
                taken = ones;
            }
        }
        return [.. columns.Select(features => features.ToArray())];
    }

    /// <summary>Whether they are 0 and 1, with at most one value between them: the mean that fills a gap.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool IsIndicator(double[] values)
    {
        double? between = null;
        foreach (double value in values)
        {
            if (value is 0 or 1)
                continue;
            between ??= value;
            if (value is < 0 or > 1 || value != between)
                return false;
        }
        return values.Contains(0) && values.Contains(1);
    }
}
