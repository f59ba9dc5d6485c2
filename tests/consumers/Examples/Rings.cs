using FastKernelCore;

namespace Examples;

/// <summary>Points on noisy rings of radius 1, 2, …, labelled by ring. No straight line parts them.</summary>
internal static class Rings
{
    public static (Rows Rows, int[] Labels) Draw(int count, int rings, int seed)
    {
        var random = new Random(seed);
        double[] values = new double[2 * count];
        int[] labels = new int[count];
        for (int i = 0; i < count; i++)
        {
            labels[i] = i % rings;
            double radius = 1 + labels[i] + 0.2 * (random.NextDouble() - 0.5);
            (double sin, double cos) = Math.SinCos(2 * Math.PI * random.NextDouble());
            values[2 * i] = radius * cos;
            values[2 * i + 1] = radius * sin;
        }
        return (new Rows(values, 2), labels);
    }
}
