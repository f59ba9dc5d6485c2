namespace FastKernelCore;

/// <summary>A rising piecewise-linear function of one feature, flat outside its knots.</summary>
/// <param name="Column">The feature.</param>
/// <param name="Knots">At least two, strictly rising.</param>
/// <param name="Values">The function at the knots.</param>
internal sealed record Warp(int Column, double[] Knots, double[] Values)
{
    public double At(double x) => Interpolate(Knots, Values, x);

    public double Inverse(double value) => Interpolate(Values, Knots, value);

    private static double Interpolate(double[] from, double[] to, double x)
    {
        int next = 0;
        while (next < from.Length && !(from[next] > x))
            next++;
        if (next == 0 || next == from.Length)
            return to[Math.Max(next - 1, 0)];
        return double.Lerp(to[next - 1], to[next], (x - from[next - 1]) / (from[next] - from[next - 1]));
    }
}
