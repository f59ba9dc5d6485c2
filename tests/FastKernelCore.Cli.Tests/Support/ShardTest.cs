using System.Text.Json.Nodes;

namespace FastKernelCore.Cli.Tests;

/// <summary>Writes tables both whole and in shards, and compares the models that come of them.</summary>
public abstract class ShardTest : ToolTest
{
    protected const string Three = "~/s0.csv ~/s1.csv ~/s2.csv";

    /// <summary>
    /// Writes whole.csv, and its thirds. The rows are sorted, so the first shard has one class and the last has a
    /// colour of its own. The second has its columns in reverse, all the gaps, and a wild value. The size is in numbers
    /// until the last shard.
    /// </summary>
    protected void WriteShards(int rows)
    {
        var random = new Random(5);
        string[] CellsOf(int i)
        {
            int shard = i * 3 / rows;
            int kind = shard == 2 && i % 2 == 0 ? 1 : shard;
            double angle = 7 * random.NextDouble();
            double radius = kind + 1.2 * random.NextDouble();
            string a = FormattableString.Invariant($"{1000 + radius * Math.Cos(angle):F4}");
            string b = FormattableString.Invariant($"{radius * Math.Sin(angle):F4}");
            if (i == rows / 2)
                b = "300";
            else if (shard == 1 && i % 7 == 0)
                b = "";
            string CommonColour() => random.Next(2) == 0 ? "red" : "green";
            string colour = shard == 2 && i % 50 == 0 ? "blue" : CommonColour();
            string size = shard == 2 && i % 2 == 0 ? "large" : $"{random.Next(3)}";
            return [$"{i + 1}", a, b, colour, size, $"${random.Next(90)}.50", $"kind{kind}"];
        }

        string[][] table = [.. Enumerable.Range(0, rows).Select(CellsOf)];
        string[] header = ["row", "a", "b", "colour", "size", "price", "kind"];
        string Text(IEnumerable<string[]> lines, bool reversed) =>
            string.Concat(lines.Prepend(header)
                .Select(line => string.Join(',', reversed ? Enumerable.Reverse(line) : line) + "\n"));
        Write("whole.csv", Text(table, reversed: false));
        Write("test.csv", Text(table.Where((_, i) => i % (rows / 300) == 0), reversed: false));
        foreach ((int shard, string[][] part) in table.Chunk(rows / 3).Index())
            Write($"s{shard}.csv", Text(part, reversed: shard == 1));
    }

    protected void AssertSameModel(string expected, string actual)
    {
        static IEnumerable<(WarningKind, long?)> Warnings(Model model) =>
            model.Report.Warnings.Select(warning => (warning.Kind, warning.Row));

        Model one = Model.Load(PathOf(expected));
        Model other = Model.Load(PathOf(actual));
        Assert.Equal(one.Schema!.FeatureNames, other.Schema!.FeatureNames);
        Assert.Equal(one.Report.Rows, other.Report.Rows);
        Assert.Equal(one.Report.CenterRows, other.Report.CenterRows);
        Assert.Equal(Warnings(one), Warnings(other));
        Assert.Equal((one as Classifier)?.ClassNames, (other as Classifier)?.ClassNames);
        double[] Scores(string model) =>
            [.. Run($"predict ~/{model} ~/test.csv {(one is Classifier ? "--scores" : "")}").Lines.Skip(1)
                .SelectMany(line => line.Split(',').Skip(one is Classifier ? 1 : 0)).Select(Parse)];
        double[] scores = Scores(expected);
        Assert.NotEmpty(scores);
        Assert.Equal(scores, Scores(actual), (x, y) => Math.Abs(x - y) <= 1e-6);
    }

    protected static string[] WarningsOf(JsonNode facts) =>
        [.. facts["warnings"]!.AsArray().Select(warning => (string)warning!)];
}
