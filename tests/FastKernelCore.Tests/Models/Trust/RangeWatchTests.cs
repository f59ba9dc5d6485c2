namespace FastKernelCore.Tests;

public class RangeWatchTests
{
    private static readonly Lazy<Regressor> Fitted =
        new(() => Draw(seed: 1).Regress("y", new() { Effort = Effort.Quick }));

    [Theory]
    [InlineData("distance", 0.1, 5, "lie below")]
    [InlineData("distance", 0.1, 85, "lie above")]
    [InlineData("balance", 0.001, 0, "are tiny beside")]
    [InlineData("balance", 0.01, 0, "are tiny beside")]
    [InlineData("claim", 0.001, 0, "are tiny beside")]
    public void A_column_that_has_moved_or_shrunk_within_its_range_is_named(
        string name, double factor, double shift, string change)
    {
        ModelWarning warning = Assert.Single(Fitted.Value.Check(Changed(name, value => factor * value + shift)));
        Assert.Equal(WarningKind.ColumnMoved, warning.Kind);
        Assert.Contains($"'{name}' {change}", warning.Message);
    }

    [Fact]
    public void Rows_like_those_of_training_a_narrower_sample_and_plain_zeros_pass()
    {
        static bool IsMove(ModelWarning warning) => warning.Kind == WarningKind.ColumnMoved;

        for (int seed = 2; seed < 30; seed++)
            Assert.DoesNotContain(Fitted.Value.Check(Draw(seed).Gather([.. Enumerable.Range(0, 25)])), IsMove);
        Assert.DoesNotContain(Fitted.Value.Check(Changed("balance", value => value / 2)), IsMove);
        Assert.DoesNotContain(Fitted.Value.Check(Changed("claim", _ => 0)), IsMove);
    }

    /// <summary>A positive column, one that is centred on 0, and one that is 0 in half of its rows.</summary>
    private static Table Draw(int seed)
    {
        var random = new Random(seed);
        double[] distances = [.. Enumerable.Range(0, 200).Select(_ => 100 * random.NextDouble())];
        double[] balances = Generate.Normal(200, 2 * seed, scale: 500);
        double[] claims = [.. Generate.Normal(200, 2 * seed + 1, scale: 40).Select(value => Math.Max(value, 0))];
        return new Table(
            TableColumn.Numbers("distance", distances),
            TableColumn.Numbers("balance", balances),
            TableColumn.Numbers("claim", claims),
            TableColumn.Numbers("y", distances.Select((distance, row) => distance + balances[row] / 10 + claims[row])));
    }

    private static Table Changed(string name, Func<double, double> change)
    {
        Table table = Draw(seed: 2);
        TableColumn changed = TableColumn.Numbers(name, MadeTables.Numbers(table, name).Select(change));
        return new Table(table.Columns.Select(column => column.Name == name ? changed : column));
    }
}
