namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class EvidenceTests
{
    private const int Count = 400, Centers = 7, Outputs = 2;

    // Two numbers, a category of three, and a column of few values.
    private static readonly Rows Raw = new([.. Generate.Normal(Count * 2, 1).Chunk(2)
        .Select((x, i) => (double[])[x[0], Math.Exp(x[1]), i % 3 == 0 ? 1 : 0, i % 3 == 1 ? 1 : 0, i % 3 == 2 ? 1 : 0, i % 4])]);

    private static readonly (ColumnGrid[] Grids, double[] Medians) Columns = ColumnGrid.Of(Raw, 4, Workers.Single);

    private static readonly WorkingProblem Problem = new(
        new Matrix([.. Generate.Wave(Raw, 2).SelectMany(y => new[] { y, y * y })], Count, Outputs),
        [.. Generate.Normal(Count, 3, 0.5).Select(Math.Exp)], Count * Outputs, Outputs);

    [Theory]
    [InlineData(KernelKind.Gaussian, 0)]
    [InlineData(KernelKind.Laplacian, 6)]
    [InlineData(KernelKind.Matern32, 0)]
    [InlineData(KernelKind.Matern32, 3)]
    [InlineData(KernelKind.Matern52, 6)]
    public void The_gradient_is_that_of_finite_differences(KernelKind kind, int mixed)
    {
        var coordinates = new Coordinates(Start(mixed), Freedom.All);
        double Value(double[] point, double[] gradient)
        {
            Geometry at = coordinates.At(point);
            Evaluation fit = Evaluate(kind, at, Workers.Single);
            return fit.Value + coordinates.Chain(at, fit.Gradient!, gradient);
        }

        double[] point = Generate.Normal(coordinates.Length, 5, 0.2), exact = new double[point.Length],
            unused = new double[point.Length];
        Value(point, exact);
        double Moved(int i, double step) => Value([.. point.Select((x, j) => j == i ? x + step : x)], unused);

        Check.Close([.. point.Select((_, i) => (Moved(i, 1e-5) - Moved(i, -1e-5)) / 2e-5)], exact, 2e-4);
    }

    [Fact]
    public void The_value_is_the_marginal_likelihood_by_plain_formulas_on_any_threads()
    {
        Geometry at = Start(3);
        Evaluation fit = Evaluate(KernelKind.Matern32, at, Workers.Single),
            shared = Evaluate(KernelKind.Matern32, at, Workers.Create(0));
        Assert.Equal(fit.Value, shared.Value);
        Assert.Equal(fit.Gradient!.Rises, shared.Gradient!.Rises);

        var mapped = new Rows(
            [.. Enumerable.Range(0, Count).Select(i => Reference.Mapped(at.ToMap(Columns.Medians), Raw[i].ToArray()))]);
        double[] k = Reference.Matrix(Kernel.Matern32(1), mapped, fit.Centers), w = Problem.Weights;
        double[] m = Reference.Matrix(Kernel.Matern32(1), fit.Centers, fit.Centers);
        IEnumerable<int> rows = Enumerable.Range(0, Count), centers = Enumerable.Range(0, Centers);
        double[] means = [.. centers.Select(c => rows.Sum(i => w[i] * k[i * Centers + c]) / w.Sum())];
        double[,] inner = new double[Centers, Centers], system = new double[Centers, Centers];
        foreach ((int a, int b) in centers.SelectMany(_ => centers, (a, b) => (a, b)))
        {
            inner[a, b] = Math.Exp(at.LogPenalty) * (m[a * Centers + b] + (a == b ? 1e-4 : 0));
            system[a, b] = inner[a, b] + rows.Sum(i => w[i] * (k[i * Centers + a] - means[a]) * (k[i * Centers + b] - means[b]));
        }
        double loss = 0;
        for (int t = 0; t < Outputs; t++)
        {
            double mean = rows.Sum(i => w[i] * Problem.Targets[i, t]) / w.Sum();
            double[] side =
                [.. centers.Select(c => rows.Sum(i => w[i] * (k[i * Centers + c] - means[c]) * Problem.Targets[i, t]))];
            loss += rows.Sum(i => w[i] * Math.Pow(Problem.Targets[i, t] - mean, 2)) - side.Zip(Reference.Solve(system, side), (a,
                b) => a * b).Sum();
        }
        Check.Close([Outputs * (Count * Math.Log(loss) + LogDeterminant(system) - LogDeterminant(inner)) / 2], [fit.Value], 1e-7);
    }

    [Fact]
    public void The_columns_of_a_category_share_a_width() =>
        Assert.Equal([0, 1, 2, 2, 2, 5], Columns.Grids.Select(grid => grid.Group));

    private static double LogDeterminant(double[,] matrix)
    {
        var a = (double[,])matrix.Clone();
        for (int k = 0; k < Centers; k++)
        {
            for (int i = k + 1; i < Centers; i++)
            {
                for (int j = Centers - 1; j >= k; j--)
                    a[i, j] -= a[i, k] / a[k, k] * a[k, j];
            }
        }
        return Enumerable.Range(0, Centers).Sum(k => Math.Log(a[k, k]));
    }

    private static Geometry Start(int mixed)
    {
        Geometry start = Moves.Bare(Columns.Grids).WithMoreCenters([.. Enumerable.Range(20, Centers)]);
        return mixed == 0 ? start : start.Along(new Matrix(Generate.Normal(6 * mixed, 4, 0.5), 6, mixed));
    }

    private static Evaluation Evaluate(KernelKind kind, Geometry at, Workers workers) =>
        new Evidence(kind, new double[(int)Evidence.MemoryLength(Count, 6, Centers, Outputs)], workers).Evaluate(
            at, [.. at.Warps.Select(warp => CodedColumn.Of(warp.Grid, Raw.Column(warp.Grid.Column)))],
                Problem, true)!;
}
