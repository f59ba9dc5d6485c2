namespace FastKernelCore.Tests;

[Trait("Category", "Solver")]
public class RidgeTests
{
    private const int Count = 30, Features = 4;

    private static readonly Rows Train = Generate.NormalRows(Count, Features, 1, offset: 3);
    private static readonly double[] Targets = Generate.Wave(Train, 2);
    private static readonly double[] Weights = [.. Generate.Normal(Count, 3).Select(Math.Exp)];

    [Theory]
    [InlineData(new[] { 0.5 })]
    [InlineData(new[] { 0.01, 0.5, 1000 })]
    public void Each_cost_gets_the_solution_of_the_normal_equations_with_a_free_intercept(double[] costs)
    {
        Matrix weights = Ridge.Solve(MomentsOf(Train), costs, Workers.Single);
        foreach ((int column, double cost) in costs.Index())
            Check.Close(Plain(cost), weights.AsRows().Column(column), 1e-9);
    }

    [Fact]
    public void A_factor_solves_the_same_system_and_a_singular_one_is_refused()
    {
        Moments moments = MomentsOf(Train);
        Matrix factor = moments.Scatter();
        Matrix solution = moments.CrossScatter();
        Assert.True(Ridge.TryFactor(factor, 1 / 0.5, Workers.Single));
        InPlaceCholesky.Solve(factor, solution.Row(0));
        Check.Close(Plain(0.5).AsSpan(0, Features), solution.Row(0), 1e-9);

        Assert.False(Ridge.TryFactor(new Matrix([1, 1, 1, 1], 2, 2), 0, Workers.Single));
    }

    /// <summary>The rows (x, 1, y).</summary>
    private static double[] Extended(Rows rows, int row) => [.. rows[row], 1, Targets[row]];

    private static Moments MomentsOf(Rows rows)
    {
        var moments = new Moments(Features, 1);
        for (int row = 0; row < Count; row++)
        {
            double[] values = Extended(rows, row);
            foreach ((int i, double value) in values.Index())
                Vectors.AddScaled<double>(moments.Sums.Row(i), Weights[row] * value, values);
        }
        return moments;
    }

    /// <summary>The weights and then the intercept, by Gaussian elimination without centering.</summary>
    private static double[] Plain(double cost)
    {
        Matrix sums = MomentsOf(Train).Sums;
        double[,] system = new double[Features + 1, Features + 1];
        for (int i = 0; i <= Features; i++)
        {
            for (int j = 0; j <= Features; j++)
                system[i, j] = sums[i, j];
        }
        for (int i = 0; i < Features; i++)
            system[i, i] += 1 / cost;
        return Reference.Solve(system, sums.Row(Features + 1)[..^1].ToArray());
    }
}
