namespace FastKernelCore;

public static partial class Bandwidth
{
    /// <summary>
    /// Sheather and Jones's solve-the-equation bandwidth: the root of h = (2√π n ψ₄(g(h)))^(−1/5).
    /// </summary>
    /// <remarks>
    /// With s = min(sd, IQR / 1.349), g(h) = 1.357 (ψ₄(a) / −ψ₆(b))^(1/7) h^(5/7), a = 1.24 s n^(−1/7) and
    /// b = 1.23 s n^(−1/9). Takes O(n) time and allocates O(n), whatever the outliers. Values that have no density
    /// to estimate get a <see cref="DensityBandwidth.Fallback"/>: 1 if all are equal; 1.06 sd n^(−1/5) if only two
    /// differ or the quartiles are equal.
    /// </remarks>
    /// <exception cref="ArgumentException">There is no value, or one is not finite.</exception>
    public static DensityBandwidth SheatherJones(ReadOnlySpan<double> values)
    {
        Guard.Room(values.Length, 1, nameof(values));
        Guard.Finite(values, 1, nameof(values));
        double[] sorted = SheatherJonesSums.Sorted(values);
        if (sorted[0] == sorted[^1])
            return new(1, "All values are equal, so the bandwidth is 1.");

        // Scaling by a power of two is exact, and keeps differences and squares from overflowing.
        int exponent = Math.ILogB(Math.Max(-sorted[0], sorted[^1]));
        int n = sorted.Length;
        for (int i = 0; i < n; i++)
            sorted[i] = Math.ScaleB(sorted[i], -exponent);
        double deviation = Math.Sqrt(ColumnMoments.Of(new Rows(sorted, 1)).Variance(0) * n / (n - 1));
        double spread = Math.Min(deviation, (Quantile(sorted, 0.75) - Quantile(sorted, 0.25)) / 1.349);
        double Unscaled(double bandwidth) =>
            Math.Clamp(Math.ScaleB(bandwidth, exponent), double.Epsilon, double.MaxValue);

        bool twoValues = !sorted.AsSpan().ContainsAnyExcept(sorted[0], sorted[^1]);
        if (!twoValues && double.IsNormal(spread))
            return new(Unscaled(spread * SolvePlugIn(sorted, spread)), Fallback: null);
        string cause = twoValues ? "There are only two distinct values" : "The quartiles are equal";
        double normalRule = 1.06 * deviation * Math.Pow(n, -0.2);
        return new(Unscaled(normalRule), $"{cause}, so the bandwidth is the normal rule's, 1.06 sd n^(-1/5).");
    }

    private static double Quantile(double[] sorted, double share)
    {
        double position = share * (sorted.Length - 1);
        int below = (int)position;
        return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    /// <summary>The bandwidth, in units of <paramref name="spread"/>.</summary>
    private static double SolvePlugIn(double[] sorted, double spread)
    {
        double n = sorted.Length;
        var sums = new SheatherJonesSums(sorted);
        double Psi(int order, double pilot) =>
            sums.Sum(order, pilot * spread) / (n * (n - 1) * Math.Pow(pilot, order + 1));

        double a = 1.24 * Math.Pow(n, -1.0 / 7), b = 1.23 * Math.Pow(n, -1.0 / 9);
        double factor = 1.357 * Math.Pow(Psi(4, a) / -Psi(6, b), 1.0 / 7);

        // The logarithm of the equation's left side, less that of its right side.
        double Excess(double logH)
        {
            double pilot = factor * Math.Exp(logH * 5 / 7);
            return logH + 0.2 * Math.Log(2 * Math.Sqrt(Math.PI) * n * Psi(4, pilot));
        }

        // Rounded data can have several roots. Starting from the oversmoothed bandwidth finds the smoothest.
        return Math.Exp(NearestRoot(Excess, Math.Log(1.144 * Math.Pow(n, -0.2))));
    }

    /// <summary>For a function that is negative far to the left and positive far to the right.</summary>
    private static double NearestRoot(Func<double, double> function, double start)
    {
        const double Stride = 0.4, Tolerance = 1e-5;
        (double X, double Y) At(double x) => (x, function(x));

        (double X, double Y) previous = At(start);
        double step = previous.Y > 0 ? -Stride : Stride;
        (double X, double Y) latest = At(start + step);
        while (previous.Y * latest.Y > 0)
        {
            previous = latest;
            latest = At(latest.X + step);
        }

        // False position, with the Illinois rule so that both ends move.
        while (Math.Abs(latest.Y) > Tolerance && Math.Abs(latest.X - previous.X) > Tolerance)
        {
            (double X, double Y) next = At(latest.X - latest.Y * (latest.X - previous.X) / (latest.Y - previous.Y));
            if (next.Y * latest.Y < 0)
                previous = latest;
            else
                previous.Y /= 2;
            latest = next;
        }
        return latest.X;
    }
}
