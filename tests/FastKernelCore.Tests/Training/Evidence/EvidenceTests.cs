namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class EvidenceTests
{
    private const int Count = 400, Centers = 7, Outputs = 2;

    private static readonly Rows Raw = new([.. Generate.Normal(Count * 2, 1).Chunk(2).Select(RowOf)]);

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
        var coordinates = new Coordinates(Start(mixed), Trainable.All);
        double Value(double[] point, double[] gradient)
        {
            Geometry at = coordinates.At(point);
            Evaluation fit = Evaluate(kind, at, Workers.Single);
            return fit.Value + coordinates.Chain(at, fit.Gradient!, gradient);
        }

        double[] point = Generate.Normal(coordinates.Length, 5, 0.2);
        double[] exact = new double[point.Length];
        Value(point, exact);
        double Moved(int i, double step)
        {
            double[] moved = [.. point];
            moved[i] += step;
            return Value(moved, new double[point.Length]);
        }

        Check.Close([.. point.Select((_, i) => (Moved(i, 1e-5) - Moved(i, -1e-5)) / 2e-5)], exact, 2e-4);
    }

    [Fact]
    public void The_value_is_the_marginal_likelihood_by_plain_formulas_on_any_threads()
    {
        Geometry at = Start(3);
        Evaluation fit = Evaluate(KernelKind.Matern32, at, Workers.Single);
        Evaluation shared = Evaluate(KernelKind.Matern32, at, Workers.Create(0));
        Assert.Equal(fit.Value, shared.Value);
        Assert.Equal(fit.Gradient!.Rises, shared.Gradient!.Rises);

        LearnedMap map = at.ToMap(Columns.Medians);
        var mapped = new Rows([.. Enumerable.Range(0, Count).Select(i => Reference.Mapped(map, Raw[i].ToArray()))]);
        double[][] features = Centered(new Rows(Reference.Matrix(Kernel.Matern32(1), mapped, fit.Centers), Centers));
        double[] gram = Reference.Matrix(Kernel.Matern32(1), fit.Centers, fit.Centers);
        double[,] penalty = new double[Centers, Centers];
        double[,] system = new double[Centers, Centers];
        for (int a = 0; a < Centers; a++)
        {
            for (int b = 0; b < Centers; b++)
            {
                penalty[a, b] = Math.Exp(at.LogPenalty) * (gram[a * Centers + b] + (a == b ? 1e-4 : 0));
                system[a, b] = penalty[a, b] + Product(features[a], features[b]);
            }
        }
        double loss = 0;
        foreach (double[] target in Centered(Problem.Targets.AsRows()))
        {
            double[] side = Array.ConvertAll(features, feature => Product(feature, target));
            loss += Product(target, target) - side.Zip(Reference.Solve(system, side), (a, b) => a * b).Sum();
        }
        double expected = Outputs * (Count * Math.Log(loss) + LogDeterminant(system) - LogDeterminant(penalty)) / 2;
        Check.Close([expected], [fit.Value], 1e-7);
    }

    [Fact]
    public void A_descent_lowers_the_value_and_its_checkpoints_hold_the_outputs_of_their_own_geometry()
    {
        Geometry start = Start(0);
        var coordinates = new Coordinates(start, Trainable.All);
        var descent = new EvidenceDescent(
            EvidenceOf(KernelKind.Matern32, Workers.Single), Coded(start), coordinates, Problem, reweight: null);
        double first = descent.Current.Fit.Value;
        Assert.True(descent.Advance(10));

        Checkpoint at = descent.Current;
        Assert.InRange(at.Fit.Value, double.MinValue, first - 50);
        Rows mapped = at.Geometry.ToMap(Columns.Medians).Apply(Raw);
        Matrix outputs = at.Fit.Solution.Outputs(Kernel.Matern32(1).Pack(at.Fit.Centers), mapped, Workers.Single);
        Check.Close(outputs.Values, at.Fitted.Values, 1e-5);
    }

    [Fact]
    public void A_grid_has_quantiles_for_knots_ends_before_a_wild_value_and_skips_a_constant()
    {
        double[][] rows = [.. Enumerable.Range(1, 100).Select(i => new double[] { i, 5 })];
        rows[^1][0] = 1e6;
        ColumnGrid grid = Assert.Single(ColumnGrid.Of(new Rows(rows), 4, Workers.Single).Grids);

        // Without two values at either end they span 3 to 98, and the warp reaches twice as far again.
        Assert.Equal([1, 25, 50, 75, 98 + 2 * 95], grid.Knots);
        Assert.Equal(3, grid.Rises[^1]);
    }

    /// <summary>Two numbers, a category of three, and a column of few values.</summary>
    private static double[] RowOf(double[] normal, int row) =>
        [normal[0], Math.Exp(normal[1]), .. Enumerable.Range(0, 3).Select(level => row % 3 == level ? 1 : 0), row % 4];

    private static double Product(double[] first, double[] second) =>
        Enumerable.Range(0, Count).Sum(i => Problem.Weights[i] * first[i] * second[i]);

    /// <summary>Each column less its weighted mean.</summary>
    private static double[][] Centered(Rows rows) => [.. Enumerable.Range(0, rows.Columns).Select(j =>
    {
        double[] values = rows.Column(j);
        double mean = values.Zip(Problem.Weights, (value, weight) => value * weight).Sum() / Problem.Weights.Sum();
        return Array.ConvertAll(values, value => value - mean);
    })];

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
        return mixed == 0 ? start : start.WithMix(new Matrix(Generate.Normal(6 * mixed, 4, 0.5), 6, mixed));
    }

    private static CodedColumn[] Coded(Geometry at) =>
        Array.ConvertAll(at.Warps, warp => CodedColumn.Of(warp.Grid.Knots, Raw.Column(warp.Grid.Column)));

    private static Evidence EvidenceOf(KernelKind kind, Workers workers) =>
        new(kind, new double[(int)Evidence.MemoryLength(Count, Raw.Columns, Centers, Outputs)], workers);

    private static Evaluation Evaluate(KernelKind kind, Geometry at, Workers workers) =>
        EvidenceOf(kind, workers).Evaluate(at, Coded(at), Problem, withGradient: true)!;
}
