namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class PivotedCholeskyTests
{
    [Theory]
    [InlineData(700, 5, 1.5, 200, 0)]
    [InlineData(700, 5, 2.5, 700, 0.01)]
    [InlineData(400, 30, 6, 400, 0)]
    [InlineData(300, 2, 0.001, 200, 0)]
    public void Blocks_give_the_pivots_and_factor_of_the_plain_algorithm(
        int count, int features, double sigma, int maxRank, double tolerance) =>
        Compare(Kernel.Gaussian(sigma), Generate.NormalRows(count, features, 1), maxRank, tolerance);

    [Fact]
    public void So_does_every_small_size()
    {
        for (int count = 1; count <= 70; count++)
            Compare(Kernel.Laplacian(2), Generate.NormalRows(count, 1 + count % 5, count), 1 + count * 7 % count, 0);
    }

    [Fact]
    public void It_stops_at_the_numerical_rank_whatever_the_scale()
    {
        int[] pivots = Factor(Kernel.Linear, Generate.NormalRows(500, 6, 2), 50, new() { Tolerance = 0 }).Pivots;
        Assert.Equal(6, pivots.Length);
        Rows tiny = Generate.NormalRows(500, 6, 2, scale: 1e-6);
        Assert.Equal(pivots, Factor(Kernel.Linear, tiny, 50, new() { Tolerance = 0 }).Pivots);
        Rows duplicates = Generate.Points(0, 0, 1, 1);
        Assert.Equal([0, 2], Factor(Kernel.GaussianFromGamma(1), duplicates, 10, new() { Tolerance = 0 }).Pivots);
        Assert.Empty(Factor(Kernel.Linear, Generate.Points(0, 0), 2, new()).Pivots);
    }

    [Fact]
    public void Random_pivots_follow_the_residual_diagonal()
    {
        // The first pivot is uniform. After row 0, the others are drawn in proportion to 1 − k².
        Rows rows = Generate.Points(0, 0.5, 3);
        var options = new CholeskyOptions { Rule = PivotRule.Random, Tolerance = 0 };
        int[] Draw(int seed) => Factor(Kernel.GaussianFromGamma(1), rows, 2, options with { Seed = seed }).Pivots;

        int[][] draws = [.. Enumerable.Range(0, 1500).Select(Draw)];
        int[][] fromZero = [.. draws.Where(pivots => pivots[0] == 0)];
        double near = 1 - Math.Exp(-0.5), far = 1 - Math.Exp(-18);
        Assert.Equal(1 / 3.0, fromZero.Length / 1500.0, 0.04);
        Assert.Equal(near / (near + far), fromZero.Average(pivots => pivots[1] == 1 ? 1.0 : 0), 0.06);
    }

    [Theory]
    [InlineData(PivotRule.Greedy)]
    [InlineData(PivotRule.Random)]
    public void The_factor_reproduces_the_pivot_columns_on_any_threads_without_allocating(PivotRule rule)
    {
        const int Count = 1500, Rank = 150;
        Rows rows = Generate.NormalRows(Count, 4, 3);
        var options = new CholeskyOptions { Rule = rule, Tolerance = 0, Threads = 1 };
        double[] factor = new double[Count * Rank];
        double[] workspace = new double[PivotedCholesky.WorkspaceLength(Count, 4, Rank)];
        int[] pivots = new int[Rank];
        Kernel kernel = Kernel.Gaussian(1);
        Check.AllocatesNothing(
            () => PivotedCholesky.Factor(kernel, rows.Values.Span, 4, options, factor, pivots, workspace));
        Assert.True(factor.AsSpan().SequenceEqual(Factor(kernel, rows, Rank, options with { Threads = 0 }).Factor));
        var all = new Rows(factor, Rank);
        double[] expected = Reference.Matrix(kernel, rows, rows.Gather(pivots));
        Check.Close(expected, Reference.Matrix(Kernel.Linear, all, all.Gather(pivots)), 1e-12);
    }

    [Fact]
    public void Single_precision_and_a_growing_factor_agree_with_it()
    {
        Rows rows = Generate.NormalRows(900, 6, 4);
        int[] expected = Factor(Kernel.Gaussian(1.5), rows, 900, new()).Pivots;
        Assert.InRange(expected.Length, 321, 899);
        var grown = CholeskyFactor.Compute(Kernel.Gaussian(1.5), rows, int.MaxValue, 0.01, Workers.Single);
        Assert.Equal(expected, grown.Pivots);

        float[] factor = new float[900 * 20], workspace = new float[PivotedCholesky.WorkspaceLength(900, 6, 20)];
        float[] single = Generate.Single(rows.Values.Span);
        PivotedCholesky.Factor<float>(Kernel.Gaussian(4), single, 6, new(), factor, new int[20], workspace);
        double[] inDouble = Factor(Kernel.Gaussian(4), rows, 20, new()).Factor;
        Check.Close(inDouble, [.. factor.Select(value => (double)value)], 1e-4);
    }

    private static (double[] Factor, int[] Pivots, double[] Residuals) Factor(
        Kernel kernel, Rows rows, int maxRank, CholeskyOptions options)
    {
        double[] factor = new double[rows.Count * maxRank];
        int length = PivotedCholesky.WorkspaceLength(rows.Count, rows.Columns, maxRank);
        double[] workspace = GC.AllocateUninitializedArray<double>(length);
        Array.Fill(workspace, double.NaN);
        int[] pivots = new int[maxRank];
        int rank = PivotedCholesky.Factor(kernel, rows.Values.Span, rows.Columns, options, factor, pivots, workspace);
        return (factor, pivots[..rank], workspace[..rows.Count]);
    }

    private static void Compare(Kernel kernel, Rows rows, int maxRank, double tolerance)
    {
        int count = rows.Count;
        double[] residuals = [.. Enumerable.Repeat(1.0, count)];
        List<double[]> columns = [];
        List<int> pivots = [];
        while (pivots.Count < maxRank && residuals.Sum() > tolerance * count)
        {
            int pivot = Array.IndexOf(residuals, residuals.Max());
            double[] column = Reference.Matrix(kernel, rows, rows.Slice(pivot, 1));
            double root = Math.Sqrt(residuals[pivot]);
            for (int i = 0; i < count; i++)
            {
                foreach (double[] earlier in columns)
                    column[i] -= earlier[i] * earlier[pivot];
                column[i] /= root;
                residuals[i] -= column[i] * column[i];
            }
            columns.Add(column);
            pivots.Add(pivot);
        }

        var options = new CholeskyOptions { Tolerance = tolerance };
        (double[] factor, int[] actual, double[] left) = Factor(kernel, rows, maxRank, options);
        Assert.Equal(pivots, actual);
        Check.Close(residuals, left, 1e-11);
        for (int i = 0; i < count; i++)
            Check.Close([.. columns.Select(column => column[i])], factor.AsSpan(i * maxRank, pivots.Count), 1e-10);
    }
}
