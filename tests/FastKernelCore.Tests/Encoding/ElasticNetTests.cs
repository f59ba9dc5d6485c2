namespace FastKernelCore.Tests;

public class ElasticNetTests
{
    /// <summary>
    /// For orthogonal columns of mean square 1, a weight is the soft-thresholded slope over 1 + ridge.
    /// </summary>
    [Theory]
    [InlineData(0, 0, 3, -0.5)]
    [InlineData(1, 0, 2, 0)]
    [InlineData(0.25, 1, 1.375, -0.125)]
    public void Orthogonal_columns_get_the_textbook_weights(double lasso, double ridge, double first, double second)
    {
        double[] a = [1, 1, -1, -1, 99], b = [1, -1, 1, -1, 99];
        double[] target = [.. a.Zip(b, (x, z) => 7 + 3 * x - 0.5 * z)];

        // The second column is b + 1, stored sparsely; the last row has no weight.
        var net = new ElasticNet([new(0, null, a), new(1, [0, 2, 4], [2, 2, 100])], target, [1, 1, 1, 1, 0]);
        net.Solve(lasso, ridge, default);
        Check.Close([first, second], net.Weights, 1e-9);
        Check.Close([.. a.Zip(b, (x, z) => 7 + first * x + second * z)], net.Scores(), 1e-9);
    }
}
