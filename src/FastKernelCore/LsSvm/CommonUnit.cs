namespace FastKernelCore;

/// <summary>
/// A handful of rows measures deviations badly, and dividing by them inflates whichever feature happened to vary least.
/// So where all are within a factor of 4, the features are taken to share a unit.
/// </summary>
internal static class CommonUnit
{
    private const int FewRows = 40;
    private const double MaxRatio = 4;

    /// <summary>Each feature's divisor: its own deviation, or one for all. A constant feature keeps its 0.</summary>
    public static double[] Of(double[] deviations, int rows)
    {
        double[] varying = [.. deviations.Where(deviation => deviation > 0)];
        if (rows >= FewRows || varying.Length == 0 || varying.Max() > MaxRatio * varying.Min())
            return deviations;
        double common = Math.Exp(varying.Average(Math.Log));
        return [.. deviations.Select(deviation => deviation > 0 ? common : 0)];
    }
}
