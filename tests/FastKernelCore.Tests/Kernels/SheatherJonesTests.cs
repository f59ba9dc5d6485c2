namespace FastKernelCore.Tests;

public class SheatherJonesTests
{
    [Theory]
    [InlineData("normal", 3)]
    [InlineData("normal", 301)]
    [InlineData("skewed", 301)]
    [InlineData("heavy tails", 301)]
    [InlineData("two modes", 301)]
    [InlineData("rounded", 301)]
    public void Solves_the_equation_of_the_plain_pair_sums(string shape, int n)
    {
        double[] values = [.. Generate.Normal(n, seed: 1).Select((value, i) => shape switch
        {
            "skewed" => Math.Exp(value),
            "heavy tails" => Math.Pow(value, -3),
            "two modes" => value + i % 2 * 30,
            "rounded" => Math.Round(2 * value),
            _ => value,
        })];
        double[] sorted = [.. values.Order()];
        double mean = values.Average(), deviation = Math.Sqrt(values.Sum(value => Math.Pow(value - mean, 2)) / (n - 1));
        double quartiles = n == 3 ? (sorted[2] - sorted[0]) / 2 : sorted[225] - sorted[75];
        double s = Math.Min(deviation, quartiles / 1.349);
        double a = 1.24 * s * Math.Pow(n, -1.0 / 7), b = 1.23 * s * Math.Pow(n, -1.0 / 9);
        double ratio = Psi(values, 4, a) / -Psi(values, 6, b);
        double Pilot(double h) => 1.357 * Math.Pow(ratio, 1.0 / 7) * Math.Pow(h, 5.0 / 7);
        double Excess(double h) => h - Math.Pow(2 * Math.Sqrt(Math.PI) * n * Psi(values, 4, Pilot(h)), -0.2);

        DensityBandwidth found = Bandwidth.SheatherJones(values);

        Assert.Null(found.Fallback);
        bool changesSign = Excess(0.997 * found.Value) < 0 && Excess(1.003 * found.Value) > 0;
        Assert.True(changesSign, $"No root within 0.3% of {found.Value}.");
    }

    [Fact]
    public void Many_normal_values_give_the_asymptotically_best_bandwidth()
    {
        double best = Math.Pow(4.0 / 3 / 100_000, 0.2);
        Assert.Equal(1, Bandwidth.SheatherJones(Generate.Normal(100_000, seed: 2)).Value / best, 0.03);
    }

    [Theory]
    [InlineData(1, 1e8, null)]
    [InlineData(1, 0, 1e4)]
    [InlineData(1, 0, -1e300)]
    [InlineData(1e300, 0, null)]
    [InlineData(1e-300, 0, null)]
    public void Follows_the_scale_and_ignores_an_offset_or_an_outlier(double scale, double offset, double? outlier)
    {
        double plain = Bandwidth.SheatherJones(Generate.Normal(200, seed: 3)).Value;
        double[] values = Generate.Normal(200, seed: 3, scale, offset);
        DensityBandwidth found = Bandwidth.SheatherJones(outlier is null ? values : [.. values, outlier.Value]);
        Assert.Null(found.Fallback);
        Assert.Equal(1, found.Value / scale / plain, outlier is null ? 1e-4 : 0.1);
    }

    [Theory]
    [InlineData(new double[] { 0, 0, 0, 0, 0, 0, 0, 1 }, 0.247253788, "two distinct")]
    [InlineData(new double[] { 0, 1, 0, 1 }, 0.463801781, "two distinct")]
    [InlineData(new double[] { -1, 0, 0, 0, 0, 0, 0, 1 }, 0.373812590, "quartiles")]
    [InlineData(new double[] { 5, 5, 5 }, 1, "equal")]
    [InlineData(new double[] { 5 }, 1, "equal")]
    public void Values_without_a_density_get_a_reported_fallback(double[] values, double expected, string cause)
    {
        DensityBandwidth found = Bandwidth.SheatherJones(values);
        Assert.Equal(expected, found.Value, 1e-6);
        Assert.Contains(cause, found.Fallback, StringComparison.Ordinal);
    }

    [Fact]
    public void Refuses_no_values_and_NaN()
    {
        Assert.Throws<ArgumentException>(() => Bandwidth.SheatherJones([]));
        Check.Refuses<ArgumentException>("Row 1, column 0", () => Bandwidth.SheatherJones([0, double.NaN]));
    }

    [Fact]
    public void The_radix_sort_agrees_with_the_framework()
    {
        IEnumerable<double> ofEverySize = Generate.Normal(1000, seed: 4).Select(value => Math.Pow(value, 41));
        double[] values = [.. ofEverySize, 0, double.MinValue, double.Epsilon];
        Assert.Equal(values.Order(), SheatherJonesSums.Sorted(values));
    }

    private static double Psi(double[] values, int order, double width)
    {
        double sum = 0;
        foreach (double x in values)
        {
            foreach (double y in values)
            {
                double u = (x - y) * (x - y) / (width * width);
                sum += Math.Exp(-u / 2) * (order == 4 ? u * u - 6 * u + 3 : u * u * u - 15 * u * u + 45 * u - 15);
            }
        }
        return sum / (Math.Sqrt(2 * Math.PI) * values.Length * (values.Length - 1) * Math.Pow(width, order + 1));
    }
}
