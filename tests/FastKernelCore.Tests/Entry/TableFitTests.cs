namespace FastKernelCore.Tests;

public class TableFitTests
{
    /// <summary>The same code with fewer members and steps, which keeps these many fits short.</summary>
    private static readonly TableFitOptions Quick = new() { Effort = Effort.Quick };

    [Theory]
    [InlineData("tick box", 400, 0.93)]
    [InlineData("telling gaps", 600, 0.84)]
    [InlineData("postal codes", 2000, 0.87)]
    [InlineData("many shops", 8000, 0.88)]
    [InlineData("short and wide", 50, 0.9)]
    [InlineData("very rare", 4000, 0.98)]
    [InlineData("mostly zero", 1500, 0)]
    [InlineData("offsets", 600, 0.97)]
    [InlineData("timestamps", 1200, 0.93)]
    public void A_table_is_learned_as_it_is_on_average_over_three_seeds(string kind, int rows, double least) =>
        Assert.InRange(MeanQuality(kind, rows, Quick), least, 1);

    [Fact]
    public void The_bits_depend_on_the_seed_and_not_on_the_threads()
    {
        Table table = MadeTables.Split("tick box", 80, 1).Train;
        byte[] serial = Check.Saved(table.Fit("y", new() { Threads = 1 }));
        Assert.Equal(serial, Check.Saved(table.Fit("y", new() { Threads = 3 })));
        Assert.NotEqual(serial, Check.Saved(table.Fit("y", new() { Seed = 1 })));
    }

    [Fact]
    public void Prices_are_never_negative_and_their_intervals_follow_the_row()
    {
        (Table train, Table test) = MadeTables.Split("prices", 1000, 1);
        Regressor model = train.Regress("y");
        Assert.InRange(MadeTables.Quality(model, test), 0.87, 1);

        double[] truth = MadeTables.Numbers(test), predictions = model.Predict(test);
        double[][] quantiles =
            Array.ConvertAll([0.01, 0.05, 0.3, 0.5, 0.95, 0.99], level => model.Quantiles(test, level));
        int[] rows = [.. Enumerable.Range(0, test.Count).OrderBy(row => predictions[row])];
        double Held(int[] some) =>
            some.Average(row => truth[row] >= quantiles[1][row] && truth[row] <= quantiles[4][row] ? 1 : 0);
        Assert.InRange(Held(rows), 0.87, 0.93);
        Assert.InRange(Held(rows[..200]), 0.8, 0.97);
        Assert.InRange(Held(rows[^200..]), 0.8, 0.97);
        Assert.All(rows, row => Assert.Equal(
            quantiles.Select(own => own[row]).Prepend(0), quantiles.Select(own => own[row]).Prepend(0).Order()));

        double[] far = [-50, 50];
        Assert.InRange(model.Predict(new CompactRow(far)), 0, truth.Average());
        Check.AllocatesNothing(() => model.Interval(new CompactRow(far), 0.9));
        Check.AllocatesNothing(() => model.Quantile(new CompactRow(far), 0.3));
    }

    [Theory]
    [InlineData(Loss.Poisson)]
    [InlineData(Loss.Gamma)]
    [InlineData(Loss.Tweedie)]
    public void A_log_link_predicts_the_mean_and_refuses_a_negative_target(Loss loss)
    {
        (Table train, Table test) = MadeTables.Split("prices", 500, 2);
        double[] predictions = train.Regress("y", Quick with { Loss = loss }).Predict(test);
        Assert.InRange(predictions.Average() / MadeTables.Numbers(test).Average(), 0.95, 1.05);

        Table negative =
            new(train["a"], TableColumn.Numbers("y", MadeTables.Numbers(train).Select((y, i) => i == 6 ? -1 : y)));
        string message = Assert.Throws<ArgumentException>(() => negative.Regress("y", Quick with { Loss = loss }))
            .Message;
        Assert.Matches("ow [67]\\b", message);
    }

    [Fact]
    public void A_trend_goes_on_only_where_later_rows_prefer_it()
    {
        TableFitOptions timed = Quick with { Time = "date" };
        Assert.InRange(MeanQuality("trend", 900, timed), 0.8, 1);
        Assert.InRange(MeanQuality("levels off", 900, timed), MeanQuality("levels off", 900, Quick) - 0.02, 1);

        (Table train, Table test) = MadeTables.Split("trend", 300, 1);
        Model flat = train.Fit("y", Quick);
        Table soon = test.Gather([.. Enumerable.Range(0, 50)]);
        Assert.Contains("beyond the training range of 2020-01-01", Assert.Single(flat.Check(soon)).Message);
        Assert.Contains("far outside the training range of 2020-01-01", Assert.Single(flat.Check(test)).Message);
    }

    [Theory]
    [InlineData("wavy", 0.8)]
    [InlineData("wavy classes", 0.82)]
    public void A_monotone_column_never_lowers_the_answer(string kind, double least)
    {
        (Table train, Table test) = MadeTables.Split(kind, 1000, 1);
        Model model =
            train.Fit("y", Quick with { Monotone = new Dictionary<string, Monotone> { ["a"] = Monotone.Up } });
        Assert.InRange(MadeTables.Quality(model, test), least, 1);

        TableColumn rising = TableColumn.Numbers("a", Generate.Normal(2000, 1, scale: 3).Order());
        Assert.All(Generate.Normal(20, 2, scale: 2), b =>
        {
            var rows = new Table(rising, TableColumn.Numbers("b", Enumerable.Repeat(b, rising.Count)));
            double[] answers = model is Classifier classifier
                ? [.. classifier.Probabilities(rows).Chunk(2).Select(row => row[1])]
                : ((Regressor)model).Predict(rows);
            Assert.Equal(answers.Order(), answers);
            Assert.True(answers[^1] > answers[0]);
        });
    }

    [Fact]
    public void A_constraint_against_the_data_is_said()
    {
        var falling = new Dictionary<string, Monotone> { ["a"] = Monotone.Down };
        Model model = MadeTables.Split("wavy", 400, 1).Train.Fit("y", Quick with { Monotone = falling });
        Assert.Contains(
            "'a'", Assert.Single(model.Report.Warnings, one => one.Kind == WarningKind.ConstraintAgainstData).Message);
    }

    [Fact]
    public async Task Bad_input_is_named_and_a_fit_can_be_cancelled()
    {
        Table table = MadeTables.Split("tick box", 200, 1).Train;
        string Refusal(string target, TableFitOptions options) =>
            Assert.ThrowsAny<ArgumentException>(() => table.Fit(target, options)).Message;
        Assert.Contains("'price'", Refusal("price", Quick));
        Assert.Contains("'when'", Refusal("y", new() { Time = "when" }));
        Assert.Contains(
            "'box'", Refusal("y", new() { Monotone = new Dictionary<string, Monotone> { ["box"] = Monotone.Up } }));

        using var source = new CancellationTokenSource();
        var options = new TableFitOptions { Progress = new Canceller(source) };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => table.FitAsync("y", options, source.Token));
    }

    private static double MeanQuality(string kind, int rows, TableFitOptions options) => Enumerable.Range(1, 3)
        .Select(seed => MadeTables.Split(kind, rows, seed))
        .Average(table => MadeTables.Quality(table.Train.Fit("y", options), table.Test));

    private sealed class Canceller(CancellationTokenSource source) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            if (value.Stage == "fitting the committee")
                source.Cancel();
        }
    }
}
