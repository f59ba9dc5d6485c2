namespace FastKernelCore.Cli.Tests;

public class ShiftTests : ToolTest
{
    [Fact]
    public void A_column_in_another_unit_is_named_though_no_value_is_far()
    {
        Write("train.csv", Cars(seed: 1, kmUnit: 1));
        Write("same.csv", Cars(seed: 2, kmUnit: 1));
        Write("moved.csv", Cars(seed: 2, kmUnit: 0.001));
        Run($"train ~/train.csv {Quick} -o ~/m");
        foreach (string verb in (string[])["predict", "evaluate"])
        {
            Assert.DoesNotContain("Check the unit", Try($"{verb} ~/m ~/same.csv").Error);
            Assert.Matches("'km'.*Check the unit", Try($"{verb} ~/m ~/moved.csv").Error);
        }
    }

    /// <summary>A tenth of the distances are missing.</summary>
    private static string Cars(int seed, double kmUnit)
    {
        var random = new Random(seed);
        return "km,tilt,price\n" + string.Concat(Enumerable.Range(0, 150).Select(row =>
        {
            double km = 200_000 * random.NextDouble(), tilt = random.NextDouble() - 0.5;
            return FormattableString.Invariant($"{(row % 10 == 0 ? null : km * kmUnit)},{tilt},{tilt - km / 1e5}\n");
        }));
    }
}
