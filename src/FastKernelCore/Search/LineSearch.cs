namespace FastKernelCore;

/// <summary>
/// Minimises a slow function of one variable: a grid of unit steps, widened while its best lies on an edge, then
/// halved.
/// </summary>
internal static class LineSearch
{
    /// <summary>A step outward that gains less than this share is a plateau.</summary>
    private const double Plateau = 1e-3;

    /// <summary>A grid whose values differ by less than this share is flat.</summary>
    private const double Flat = 0.02;

    /// <summary>Returns the best point tried. No point lies farther than <paramref name="limit"/> from 0.</summary>
    /// <remarks>
    /// A flat first grid shows no way to go, so it is extended by <paramref name="reachIfFlat"/> points below.
    /// </remarks>
    public static double Minimize(
        Func<double, double> function, double first, int points, double limit, double resolution, int reachIfFlat = 0)
    {
        SortedList<double, double> tried = [];
        void Try(double x)
        {
            if (Math.Abs(x) <= limit && !tried.ContainsKey(x))
                tried[x] = function(x);
        }

        int Best() => tried.Values.IndexOf(tried.Values.Min());

        bool GainsOn(int best, int neighbor) =>
            tried.Count == 1 || tried.Values[best] < (1 - Plateau) * tried.Values[neighbor];

        for (int i = 0; i < points; i++)
            Try(first + i);
        for (int i = 1; i <= reachIfFlat && tried.Values.Max() < (1 + Flat) * tried.Values.Min(); i++)
            Try(first - i);
        int before = 0;
        while (before < tried.Count)
        {
            before = tried.Count;
            int best = Best();
            if (best == 0 && GainsOn(best, best + 1))
                Try(tried.Keys[best] - 1);
            else if (best == tried.Count - 1 && GainsOn(best, best - 1))
                Try(tried.Keys[best] + 1);
        }
        for (double step = 0.5; step >= resolution; step /= 2)
        {
            // The side with the better neighbour first; if that gains, the other side need not be tried.
            int best = Best();
            double center = tried.Keys[best];
            bool upward = best == 0 || (best < tried.Count - 1 && tried.Values[best + 1] < tried.Values[best - 1]);
            double side = upward ? step : -step;
            Try(center + side);
            if (tried.Keys[Best()] == center)
                Try(center - side);
        }
        return tried.Keys[Best()];
    }
}
