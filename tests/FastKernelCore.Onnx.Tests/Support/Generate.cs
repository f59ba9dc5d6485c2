namespace FastKernelCore.Onnx.Tests;

/// <summary>Seeded rows.</summary>
internal static class Generate
{
    public static double[] Normal(int count, int seed, double scale = 1, double offset = 0)
    {
        var random = new Random(seed);
        double Radius() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
        double Next() => offset + scale * Radius() * double.CosPi(2 * random.NextDouble());
        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }

    public static Rows NormalRows(int rows, int columns, int seed, double scale = 1, double offset = 0) =>
        new(Normal(rows * columns, seed, scale, offset), columns);

    public static Rows Points(params double[] values) => new(values, 1);
}
