namespace FastKernelCore.Tests;

public class EntropySelectorTests
{
    private sealed record Options : FitOptions;

    [Theory]
    [InlineData(2)]
    [InlineData(40)]
    [InlineData(299)]
    public void Swaps_raise_the_entropy_and_the_running_sums_stay_true(int count)
    {
        Rows rows = Generate.NormalRows(300, 2, seed: 1);
        var search = new EntropySearch(rows, [.. Enumerable.Range(0, 300)], [0.5, 0.5], count, seed: 2);
        double Potential()
        {
            Rows chosen = rows.Gather(search.Chosen);
            return Reference.Matrix(Kernel.Gaussian(0.5 * Math.Sqrt(2)), chosen, chosen).Sum();
        }

        double before = Potential();

        search.Run(CancellationToken.None);

        Assert.Equal(count, search.Chosen.Distinct().Count());
        Assert.True(Potential() < before);
        Assert.Equal(1, search.Potential / Potential(), 1e-12);
    }

    [Fact]
    public void Finds_each_cluster_however_unequal_their_sizes()
    {
        double[] noise = Generate.Normal(400, seed: 3, scale: 0.001);
        double[] values = [.. noise.Select((error, i) => error + (i < 280 ? 0 : 1 + i % 4))];
        CenterSet set = Select(Generate.Points(values), 5);
        Assert.Equal([0, 1, 2, 3, 4], set.Centers.Values.ToArray().Select(value => (int)Math.Round(value)).Order());
    }

    [Fact]
    public void Classes_get_their_share_on_any_number_of_threads()
    {
        Rows rows = Generate.NormalRows(401, 3, seed: 4);
        int[] classes = [.. Enumerable.Range(0, 400).Select(i => i % 4 == 0 ? 1 : 0), 3];
        int[] chosen = Select(rows, 41, classes, new() { Threads = 1 }).RowNumbers;

        IEnumerable<(int, int)> shares = chosen.CountBy(row => classes[row]).Select(pair => (pair.Key, pair.Value));
        Assert.Equal([(0, 30), (1, 10), (3, 1)], shares.Order());
        Assert.Equal(chosen, Select(rows, 41, classes, new() { Threads = 2 }).RowNumbers);
        Assert.NotEqual(chosen, Select(rows, 41, classes, new() { Seed = 1 }).RowNumbers);
        Assert.Equal([0, 1], Select(rows, 2, classes).RowNumbers.Select(row => classes[row]).Order());
        Assert.Equal(Enumerable.Range(0, 401), Select(rows, 401, classes).RowNumbers.Order());
    }

    [Fact]
    public void A_feature_s_unit_does_not_change_the_choice()
    {
        double[] values = Generate.Normal(600, seed: 5);
        double[] stretched = [.. values.Select((value, i) => i % 2 == 0 ? 1024 * value : value)];
        Assert.Equal(Select(new Rows(values, 2), 30).RowNumbers, Select(new Rows(stretched, 2), 30).RowNumbers);
    }

    [Fact]
    public void Fallbacks_are_noted()
    {
        double[] normal = Generate.Normal(50, seed: 6);
        var rows = new Rows(normal.SelectMany((value, i) => new[] { value, 7, i % 2, i % 3 / 2 }).ToArray(), 4);
        using var run = new FitRun(new Options(), CancellationToken.None);
        Selectors.Entropy().Select(new SelectionRequest(rows, Kernel.Linear, 5, Scaler.Identity(4), run));
        Assert.Collection(
            run.Notes,
            note => Assert.Contains("1 of 4 features (the first is 1,", note, StringComparison.Ordinal),
            note => Assert.Contains("2 of 4 features (the first is 2,", note, StringComparison.Ordinal));
    }

    private static CenterSet Select(Rows rows, int count, int[]? classes = null, Options? options = null)
    {
        using var run = new FitRun(options ?? new(), CancellationToken.None);
        var request = new SelectionRequest(rows, Kernel.Linear, count, Scaler.Identity(rows.Columns), run);
        return Selectors.Entropy().Select(request with { Classes = classes });
    }
}
