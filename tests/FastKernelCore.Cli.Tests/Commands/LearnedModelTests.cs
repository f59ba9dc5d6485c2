using System.Text.Json.Nodes;

namespace FastKernelCore.Cli.Tests;

public class LearnedModelTests : ToolTest
{
    [Theory]
    [InlineData(Quick, "all", "gaussian")]
    [InlineData("--learn all", "all", "matern32")]
    [InlineData("--learn metric", "metric", "matern32")]
    [InlineData("--learn none", "none", "gaussian")]
    [InlineData("--kernel gaussian", "none", "gaussian")]
    [InlineData("--kernel matern52 --sigma 2 --learn all", "all", "matern52")]
    public void Train_says_what_it_learned_and_how_good_that_is(string options, string learned, string kernel)
    {
        JsonNode fit = Json($"train ~/classes.csv --centers 12 {options} -o ~/m.fkc");
        Assert.Equal((learned, kernel), ((string?)fit["learned"], (string?)fit["kernel"]));
        Assert.InRange((double)fit["validation"]!["accuracy"]!, 0.85, 1);
        Assert.Equal(fit["validation"]!.ToJsonString(), Json("info ~/m.fkc")["validation"]!.ToJsonString());
        Assert.Matches(@"sigma +[\d.]{1,6}\r?\n(.*\n)*validation +accuracy", Run("info ~/m.fkc").Output);
    }

    [Fact]
    public void Probabilities_and_intervals_get_columns_and_a_fit_without_validation_refuses_them()
    {
        Run($"train ~/classes.csv {Quick} --centers 12 -o ~/m.fkc");
        string[] lines = Run("predict ~/m.fkc ~/classes.csv --probabilities").Lines;
        Assert.Equal("prediction,probability_blob,probability_ring", lines[0]);
        double logLoss = -lines.Skip(1).Select((line, i) => Math.Log(Parse(line.Split(',')[1 + i % 2]))).Average();
        Assert.Equal(logLoss, (double)Json("evaluate ~/m.fkc ~/classes.csv")["logLoss"]!, 1e-12);

        Run($"train ~/numbers.csv {Quick} --ignore u --centers 12 -o ~/m.fkc");
        Outcome bounds = Run("predict ~/m.fkc ~/numbers.csv --interval 0.9");
        Assert.Equal("prediction,lower,upper", bounds.Lines[0]);
        IEnumerable<double> truths = Points.Select(point => point[0] * point[0]);
        int held = bounds.Numbers.Zip(truths, (row, truth) => row[1] <= truth && truth <= row[2]).Count(isIn => isIn);
        Assert.InRange(held, 78, 90);

        Run($"train ~/numbers.csv {Fixed} -o ~/m.fkc");
        Assert.Contains("Train it again", Try("predict ~/m.fkc ~/numbers.csv --interval 0.9").Error);
        Assert.Equal(Tool.BadUsage, Try("predict ~/m.fkc ~/numbers.csv --probabilities").Code);
    }

    [Fact]
    public void Warnings_name_columns_when_training_and_when_scoring()
    {
        Write("wild.csv", "a,b,y\n" + Table((a, b, i) => $"{a},{(i == 4 ? 5000 : b)},{a + b}"));
        Assert.Contains("Row 5 has 5000 in column 'b'", Run($"train ~/wild.csv {Quick} --centers 9 -o ~/m.fkc").Error);
        Run($"train ~/numbers.csv {Quick} --ignore u --centers 9 -o ~/m.fkc");
        Assert.Contains("Row 5 has 5000 in column 'b'", Run("predict ~/m.fkc ~/wild.csv").Error);
    }

    [Fact]
    public void A_group_column_is_no_feature_and_keeps_its_rows_together()
    {
        // Within a group the target is the same, and the features do not tell it.
        Write("groups.csv", "who,a,y\n" + Table((a, _, i) => $"p{i / 6},{i / 6 + a / 100},{Points[i / 6][1]}"));
        JsonNode apart = Json("train ~/groups.csv --ignore who --learn none -o ~/m.fkc");
        Assert.InRange((double)apart["validation"]!["r2"]!, 0.9, 1);
        foreach (string options in (string[])["--groups who", "--ignore who --ordered"])
        {
            JsonNode together = Json($"train ~/groups.csv {Quick} {options} -o ~/m.fkc");
            Assert.Equal(1, (int)together["features"]!);
            Assert.InRange((double)together["validation"]!["r2"]!, -10, 0.8);
        }
    }

    [Fact]
    public void Compress_writes_a_smaller_model_or_says_why_not()
    {
        Run("train ~/classes.csv --method exact --sigma 2 --cost 10 -o ~/m.fkc");
        JsonNode small = Json("compress ~/m.fkc ~/classes.csv --centers 10 -o ~/s.fkc");
        Assert.Equal((10, 90), ((int)small["centers"]!, (int)small["compression"]!["fromCenters"]!));
        Assert.Equal(Run("predict ~/m.fkc ~/classes.csv").Lines, Run("predict ~/s.fkc ~/classes.csv").Lines);
        Outcome refused = Try("compress ~/m.fkc ~/classes.csv --max-error 1e-12 -o ~/no.fkc");
        Assert.Equal((Tool.Failed, false), (refused.Code, Files.Contains("no.fkc")));
        Assert.Contains("cannot reach", refused.Error);
    }
}
