namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class KernelExpansionTests
{
    [Theory]
    [MemberData(nameof(PackedCentersTests.Kernels), MemberType = typeof(PackedCentersTests))]
    public void Every_small_size_matches_the_scalar_sum(string name)
    {
        for (int centers = 1; centers <= 100; centers++)
        {
            foreach (int outputs in (int[])[1, 2 + centers % 11])
                Compare(PackedCentersTests.Named(name), 1 + centers % 15, centers, 1 + centers % 13, outputs);
        }
    }

    [Theory]
    [InlineData(103, 1300, 10, 7)]
    [InlineData(103, 600, 300, 1)]
    [InlineData(8, 300, 900, 41)]
    public void Large_expansions_cross_the_cache_blocks(int rows, int centers, int features, int outputs) =>
        Compare(Kernel.Gaussian(Math.Sqrt(features)), rows, centers, features, outputs);

    private static void Compare(Kernel kernel, int count, int centerCount, int features, int outputs)
    {
        Rows rows = Generate.NormalRows(count, features, 1), centers = Generate.NormalRows(centerCount, features, 2);
        double[] coefficients = Generate.Normal(centerCount * outputs, 3, 0.1);
        double[] intercepts = Generate.Normal(outputs, 4);
        double[] values = Reference.Matrix(kernel, rows, centers), expected = new double[count * outputs];
        for (int i = 0; i < expected.Length; i++)
        {
            expected[i] = intercepts[i % outputs];
            for (int c = 0; c < centerCount; c++)
                expected[i] += values[i / outputs * centerCount + c] * coefficients[c * outputs + i % outputs];
        }

        var expansion = new KernelExpansion<double>(kernel.Pack(centers), coefficients, intercepts);
        double[] batch = new double[expected.Length], alone = new double[expected.Length];
        Check.AllocatesNothing(() => expansion.Evaluate(rows.Values.Span, batch, threads: 1));
        Check.Close(expected, batch, 1e-12, $"{count} × {centerCount} × {features} → {outputs}");
        for (int i = 0; i < count; i++)
            expansion.Evaluate(rows[i], alone.AsSpan(i * outputs, outputs));
        Assert.Equal(batch, alone);

        float[] single = new float[expected.Length];
        PackedCenters<float> packed = kernel.Pack<float>(Generate.Single(centers.Values.Span), features);
        new KernelExpansion<float>(packed, Generate.Single(coefficients), Generate.Single(intercepts))
            .Evaluate(Generate.Single(rows.Values.Span), single);
        Check.Close(expected, [.. single.Select(value => (double)value)], 1e-4);
    }
}
