namespace FastKernelCore.Tests;

public class SearchTests
{
    [Fact]
    public void Annealing_finds_the_global_minimum_among_many_where_the_simplex_alone_does_not()
    {
        // Rastrigin's function: 49 local minima in the box, and the global one, 0, at (0.4, −0.3).
        static double Rastrigin(double[] point) =>
            new[] { 3 * (point[0] - 0.4), 3 * (point[1] + 0.3) }.Sum(x => 10 + x * x - 10 * double.CosPi(2 * x));

        static double Polished(double[] start) => Rastrigin(NelderMead.Minimize(Rastrigin, start, 0.02, 200, 1e-6));

        Assert.True(Polished([-0.6, 0.7]) > 5);
        IEnumerable<int> seeds = Enumerable.Range(0, 20);
        int found = seeds.Count(seed => Polished(CoupledAnnealing.Minimize(Rastrigin, 2, 3000, seed)) < 1e-6);
        Assert.InRange(found, 17, 20);
    }

    [Fact]
    public void The_searches_keep_to_their_budgets()
    {
        int calls = 0;
        double Rosenbrock(double[] x)
        {
            calls++;
            return 100 * Math.Pow(x[1] - x[0] * x[0], 2) + Math.Pow(1 - x[0], 2);
        }

        CoupledAnnealing.Minimize(Rosenbrock, 2, 90, 0);
        Assert.Equal(90, calls);
        NelderMead.Minimize(Rosenbrock, [-1.2, 1], 0.1, 70, 0);
        Assert.InRange(calls, 150, 160);
        Check.Close([1, 1], NelderMead.Minimize(Rosenbrock, [-1.2, 1], 0.1, 1000, 1e-8), 1e-6);
    }

    [Theory]
    [InlineData(0.3, 0.25)]
    [InlineData(7.2, 7.25)]
    [InlineData(-9.6, -9.5)]
    [InlineData(40, 12)]
    public void The_line_search_widens_past_its_edges_up_to_its_limit(double minimum, double expected) =>
        Assert.Equal(expected, LineSearch.Minimize(x => 1 + (x - minimum) * (x - minimum), -2, 4, 12, 0.25));

    [Fact]
    public void A_winner_that_owes_its_lead_to_one_part_is_marked_up()
    {
        var board = new Scoreboard();
        board.Add([1, 1, 1, 1, 1]);
        Assert.Equal(1, board.Optimism());

        // It wins with 4.5. The first part is judged by the other candidate, which gives 1 + 4 × 1.125.
        board.Add([0, 1.125, 1.125, 1.125, 1.125]);
        Assert.Equal(5.5 / 4.5, board.Optimism(), 1e-15);
    }

    [Fact]
    public void Folds_and_samples_are_stratified_when_rows_are_sorted_by_class()
    {
        int[] classes = [.. Enumerable.Repeat(0, 10), .. Enumerable.Repeat(1, 30), .. Enumerable.Repeat(2, 63)];
        int[][] folds = Folds.Deal(103, classes, 5, 0);
        Assert.Equal(Enumerable.Range(0, 103), folds.SelectMany(fold => fold).Order());
        Assert.All(folds, fold =>
            Assert.Equal((2, 6), (fold.Count(row => classes[row] == 0), fold.Count(row => classes[row] == 1))));
        Assert.InRange(Folds.Sample(103, classes, 31, 0).Count(row => classes[row] == 1), 8, 10);
    }
}
