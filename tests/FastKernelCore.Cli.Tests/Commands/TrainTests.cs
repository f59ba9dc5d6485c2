using System.Text.Json.Nodes;

namespace FastKernelCore.Cli.Tests;

public class TrainTests : ToolTest
{
    [Fact]
    public void With_no_options_it_says_the_task_tunes_and_predicts_the_labels()
    {
        Outcome trained = Run("train ~/classes.csv -o ~/m --json");
        JsonNode fit = JsonNode.Parse(trained.Output)!, test = Json("evaluate ~/m ~/classes.csv");
        Assert.StartsWith("Classification:", trained.Error);
        Assert.Equal((90, 2), ((int)fit["rows"]!, (int)fit["features"]!));
        Assert.All(["centers", "sigma", "cost", "fitSeconds"], name => Assert.True((double)fit[name]! > 0));
        Assert.NotEmpty(fit["tuning"]!.AsArray());
        Assert.Equal((double)fit["sigma"]!, (double)Json("info ~/m")["sigma"]!);
        Assert.Equal((1, 1), ((double)test["accuracy"]!, (double)test["auc"]!));
        Assert.Equal("[[45,0],[0,45]]", test["confusion"]!.ToJsonString());
        Assert.Equal(["prediction", "blob", "ring"], Run("predict ~/m -", "B,A\n0,0\n2.5,0\n").Lines);
    }

    [Fact]
    public void Predictions_are_those_of_the_library_to_the_bit_and_give_the_metrics()
    {
        Run($"train ~/numbers.csv --ignore u {Fixed} -o ~/m");
        double[] targets = [.. Points.Select(point => point[0] * point[0])];
        var options = new LsSvmOptions { Centers = 20, Kernel = Kernel.Gaussian(2), Cost = 100 };
        double[] expected = LsSvm.Regress(new Rows(Points), targets, options).Predict(new Rows(Points));
        double[] errors = [.. expected.Zip(targets, (predicted, actual) => Math.Abs(predicted - actual))];
        JsonNode test = Json("evaluate ~/m ~/numbers.csv");
        Assert.Equal(expected, Run("predict ~/m ~/numbers.csv").Numbers.Select(row => row[0]));
        Assert.Equal(errors.Average(error => error * error), (double)test["mse"]!, 1e-12);
        Assert.Equal(errors.Average(), (double)test["mae"]!, 1e-12);
        Assert.Equal(errors.Max(), (double)test["maxError"]!);
        double scatter = targets.Sum(y => Math.Pow(y - targets.Average(), 2));
        Assert.Equal(1 - errors.Sum(error => error * error) / scatter, (double)test["r2"]!, 1e-12);
    }

    [Theory]
    [InlineData(Quick)]
    [InlineData("--learn all --centers 12")]
    public void A_learned_model_goes_into_single_precision_for_next_to_no_more_error(string options)
    {
        double ErrorOf(string model) => (double)Json($"evaluate ~/{model} ~/t.csv")["mse"]!;

        Write("t.csv", "a,b,y\n" + Table((a, b, i) => $"{a},{b},{a * b + Math.Sin(i * i)}"));
        Run($"train ~/t.csv {options} -o ~/double");
        Assert.Equal("single", (string?)Json($"train ~/t.csv {options} --single -o ~/single")["precision"]);
        Assert.Equal(1, ErrorOf("single") / ErrorOf("double"), 0.01);
    }

    [Fact]
    public void Several_targets_get_a_column_and_metrics_each()
    {
        Run($"train ~/numbers.csv --target v,u {Fixed} -o ~/m");
        Assert.Equal("prediction_u,prediction_v", Run("predict ~/m ~/numbers.csv").Lines[0]);
        JsonArray scores = Json("evaluate ~/m ~/numbers.csv --target v --target u")["r2ByTarget"]!.AsArray();
        Assert.Equal([true, true], scores.Select(r2 => (double)r2! > 0.95));
    }

    [Theory]
    [InlineData("--method exact --sigma 2 --cost 9", "centers", "90")]
    [InlineData("--centers 20 --gamma 0.125", "sigma", "2")]
    [InlineData("--centers 20 --kernel laplacian", "kernel", "laplacian")]
    [InlineData("--centers 20 --kernel polynomial --degree 2 --offset 3", "offset", "3")]
    [InlineData("--centers 20 --tune csa --folds 3 --select entropy", "selector", "entropy")]
    [InlineData(Fixed + " --solver cg", "solver", "cg")]
    [InlineData(Fixed + " --coding ovr", "coding", "ovr")]
    [InlineData(Fixed + " --stream", "streamed", "true")]
    [InlineData(Fixed + " --single 0.01", "precision", "single")]
    [InlineData("--single --centers 9 --sigma 1 --cost 1", "precision", "single")]
    [InlineData("--centers-file ~/classes.csv --sigma 0.5 --cost 9", "selector", "given")]
    public void An_option_reaches_the_fit(string options, string field, string value)
    {
        Assert.Equal(value, Json($"train ~/classes.csv {options} -o ~/m")[field]!.ToString());
        Assert.InRange((double)Json("evaluate ~/m ~/classes.csv")["accuracy"]!, 0.9, 1);
    }

    [Fact]
    public void Class_weights_equal_the_same_row_weights()
    {
        Write("weighted.csv", "a,b,w,kind\n" + Table((a, b, i) => $"{a},{b},{(i % 2 == 0 ? "1,blob" : "7,ring")}"));
        double byClass = Score("--ignore w --class-weights RING=7,blob=1");
        Assert.Equal(byClass, Score("--weights w"), 1e-9);
        Assert.True(byClass > Score("--ignore w --class-weights balanced") + 0.01);

        double Score(string options)
        {
            Run($"train ~/weighted.csv {options} --method exact --sigma 2 --cost 1 -o ~/m");
            return Parse(Run("predict ~/m - --scores", "a,b\n1,1\n").Lines[1].Split(',')[2]);
        }
    }

    [Theory]
    [InlineData("l1", 0, 0.5)]
    [InlineData("huber", 0, 0.5)]
    [InlineData("squared", 5, 20)]
    public void Only_the_squared_loss_follows_an_outlier(string loss, double least, double most)
    {
        Write("outlier.csv", Table((a, b, i) => $"{a},{b},{a + (i == 0 ? 1000 : 0)}"));
        Run($"train ~/outlier.csv --kernel linear --centers 5 --cost 100 --loss {loss} -o ~/m");
        Assert.InRange(Math.Abs(Run("predict ~/m -", "0,0\n").Numbers[0][0]), least, most);
    }

    [Fact]
    public void The_bar_is_drawn_on_a_terminal_only()
    {
        Assert.Contains("%", Try($"train ~/classes.csv {Quick} -o ~/m", watched: true).Error);
        Assert.DoesNotContain("%", Run($"train ~/classes.csv {Quick} -o ~/m").Error);
    }
}
