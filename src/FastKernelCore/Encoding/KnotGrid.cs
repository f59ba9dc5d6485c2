using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The values at which a column's curve may bend.</summary>
internal static class KnotGrid
{
    /// <summary>Every value if there are few; else even quantiles, and one more in each tail.</summary>
    public static double[] Of(double[] sorted, int segments)
    {
        const double Tail = 0.01;
        double[] values = Distinct(sorted);
        if (values.Length <= segments + 1)
            return values;
        double[] knots = Merge(Quantiles(sorted, segments), [Quantile(sorted, Tail), Quantile(sorted, 1 - Tail)]);

        // Where one value fills most rows, the others still get knots.
        return knots.Length >= segments / 2 ? knots : Merge(knots, Quantiles(values, segments / 2));
    }

    public static double Quantile(double[] sorted, double level) =>
        sorted[(int)Math.Round(level * (sorted.Length - 1))];

    private static IEnumerable<double> Quantiles(double[] sorted, int segments) =>
        Enumerable.Range(0, segments + 1).Select(knot => Quantile(sorted, (double)knot / segments));

    private static double[] Merge(IEnumerable<double> first, IEnumerable<double> second) =>
        Distinct([.. first.Concat(second).Order()]);

    [MethodImpl(Jit.Hot)]
    private static double[] Distinct(double[] sorted)
    {
        List<double> distinct = [sorted[0]];
        foreach (double value in sorted)
        {
            if (value - distinct[^1] > 1e-14 * Math.Abs(value) + 1e-150)
                distinct.Add(value);
        }
        return [.. distinct];
    }
}
