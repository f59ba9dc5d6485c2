using FastKernelCore.Data;

namespace FastKernelCore.Cli.Tests;

public class ExplainTests : ToolTest
{
    private static readonly string[] Shops = ["north", "south", "west", ""];
    private static readonly double[] ShopTerms = [-1, 0, 2, 0.5];

    [Fact]
    public void On_additive_data_the_effects_follow_the_true_terms()
    {
        const int Count = 1500;
        var random = new Random(2);
        double[][] terms = new double[Count][];
        string text = "wave,slope,shop,noise,y\n";
        for (int i = 0; i < Count; i++)
        {
            double wave = 6 * random.NextDouble(), slope = random.NextDouble(), noise = random.NextDouble();
            int shop = random.Next(Shops.Length);
            terms[i] = [Math.Sin(wave), -3 * slope, ShopTerms[shop], 0];
            double y = terms[i].Sum() + 0.1 * random.NextDouble();
            text += FormattableString.Invariant($"{wave:F4},{slope:F4},{Shops[shop]},{noise:F4},{y:F4}\n");
        }
        Write("t.csv", text);
        Run("train ~/t.csv --effort quick -o ~/m");
        Outcome outcome = Run("predict ~/m ~/t.csv --explain");
        Assert.Equal("prediction,base,effect_wave,effect_slope,effect_shop,effect_noise", outcome.Lines[0]);
        double[][] rows = outcome.Numbers;
        Assert.All(rows, row => Assert.Equal(row[0], row[1..].Sum(), 1e-4));

        // A term is known only up to a constant. The smallest here has a deviation of 0.7.
        for (int column = 0; column < 4; column++)
        {
            double[] misses = [.. rows.Select((row, i) => row[2 + column] - terms[i][column])];
            double mean = misses.Average();
            Assert.InRange(Math.Sqrt(misses.Average(miss => (miss - mean) * (miss - mean))), 0, 0.07);
        }

        Effects effects = Regressor.Load(PathOf("m")).Explain(TableFile.Read(PathOf("t.csv")));
        Assert.Equal(["wave", "slope", "shop", "noise"], effects.Columns);
        Assert.Equal(rows[^1][1..], (double[])[effects.Bases[^1], .. effects.Values[Count - 1]]);
    }

    [Theory]
    [InlineData("--effort quick --class-weights ring=3")]
    [InlineData("--learn none")]
    [InlineData("--learn all")]
    public void Two_classes_effects_sum_to_the_log_odds_of_the_second_or_of_a_named_one(string options)
    {
        Run($"train ~/classes.csv {options} -o ~/m");
        foreach ((string named, int sign) in ((string, int)[])[("", 1), ("--class blob", -1)])
        {
            string[] lines = Run($"predict ~/m ~/classes.csv --probabilities --explain {named}").Lines;
            Assert.Equal("prediction,probability_blob,probability_ring,base,effect_a,effect_b", lines[0]);
            foreach (double[] row in lines.Skip(1).Select(line => line.Split(',').Skip(1).Select(Parse).ToArray()))
                Assert.Equal(sign * Math.Log(row[1] / row[0]), row[2..].Sum(), 1e-3);
        }
        Assert.Contains("'blob', 'ring'", Try("predict ~/m ~/classes.csv --explain --class disc").Error);
        Assert.Contains("needs --explain", Try("predict ~/m ~/classes.csv --class blob").Error);
    }

    [Fact]
    public void Reasons_name_the_largest_effects_of_each_target()
    {
        Run($"train ~/numbers.csv --target u,v {Fixed} -o ~/m");
        string[] lines = Run("predict ~/m ~/numbers.csv --explain --reasons 3").Lines;
        Assert.Equal(
            "prediction_u,prediction_v,base_u,effect_a_u,effect_b_u,reason_1_u,reason_2_u,reason_3_u,"
            + "base_v,effect_a_v,effect_b_v,reason_1_v,reason_2_v,reason_3_v", lines[0]);
        foreach (string[] cells in lines.Skip(1).Select(line => line.Split(',')))
        {
            for (int target = 0; target < 2; target++)
            {
                string[] own = cells[(2 + 6 * target)..];
                Assert.Equal(Parse(cells[target]), own[..3].Sum(Parse), 1e-9);
                bool firstLeads = Math.Abs(Parse(own[1])) > Math.Abs(Parse(own[2]));
                Assert.Equal(firstLeads ? "a,b," : "b,a,", string.Join(',', own[3..6]));
            }
        }
        Assert.Equal(
            "prediction_u,prediction_v,reason_1_u,reason_1_v", Run("predict ~/m ~/numbers.csv --reasons 1").Lines[0]);
    }
}
