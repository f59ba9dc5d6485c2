namespace FastKernelCore;

/// <summary>
/// The simplex search, with the usual coefficients. It has no bounds, so it can leave the box that annealing searched.
/// </summary>
internal static class NelderMead
{
    /// <summary>
    /// Returns the best point, once the evaluations are spent or the simplex is smaller than the resolution.
    /// </summary>
    public static double[] Minimize(
        Func<double[], double> function, double[] start, double step, int evaluations, double resolution)
    {
        Vertex At(double[] point)
        {
            evaluations--;
            return new Vertex(point, evaluations >= 0 ? function(point) : double.PositiveInfinity);
        }

        Vertex Along(int axis) => At([.. start.Select((x, i) => i == axis ? x + step : x)]);

        Vertex[] simplex = [At([.. start]), .. Enumerable.Range(0, start.Length).Select(Along)];
        while (true)
        {
            simplex = [.. simplex.OrderBy(vertex => vertex.Value)];
            double[] best = simplex[0].Point, worst = simplex[^1].Point;
            bool small = simplex.All(vertex => IsWithin(resolution, vertex.Point, best));
            if (small || evaluations <= start.Length + 1)
                return best;

            double[] centroid = [.. start.Select((_, i) => simplex[..^1].Average(vertex => vertex.Point[i]))];
            Vertex reflected = At(Between(centroid, worst, -1));
            if (reflected.Value < simplex[^2].Value)
            {
                Vertex expanded = reflected.Value < simplex[0].Value ? At(Between(centroid, worst, -2)) : reflected;
                simplex[^1] = expanded.Value < reflected.Value ? expanded : reflected;
                continue;
            }
            Vertex contracted = At(Between(centroid, worst, reflected.Value < simplex[^1].Value ? -0.5 : 0.5));
            if (contracted.Value < Math.Min(reflected.Value, simplex[^1].Value))
                simplex[^1] = contracted;
            else
                simplex = [simplex[0], .. simplex[1..].Select(vertex => At(Between(best, vertex.Point, 0.5)))];
        }
    }

    private static double[] Between(double[] from, double[] to, double share) =>
        [.. from.Zip(to, (a, b) => a + share * (b - a))];

    private static bool IsWithin(double distance, double[] point, double[] other) =>
        point.Zip(other).All(pair => Math.Abs(pair.First - pair.Second) < distance);

    private readonly record struct Vertex(double[] Point, double Value);
}
