namespace FastKernelCore.Tests;

/// <summary>With sigma and cost given, every way to fit lands on the textbook solution.</summary>
[Trait("Category", "Solver")]
public class LsSvmSolutionTests
{
    private static readonly Rows Train = Generate.NormalRows(120, 4, 1), Test = Generate.NormalRows(15, 4, 2);
    private static readonly double[] Targets = Generate.Wave(Train, 3);
    private static readonly double[] Weights = [.. Generate.Normal(120, 4).Select(Math.Exp)];
    private static readonly Rows Centers = Generate.NormalRows(25, 4, 5);

    private static readonly LsSvmOptions Exact =
        new() { Method = LsSvmMethod.Exact, Kernel = Kernel.Gaussian(1.2), Cost = 30, Scaling = Scaling.None };

    private static readonly LsSvmOptions FixedSize =
        Exact with { Method = LsSvmMethod.FixedSize, Selector = Selectors.Given(Centers), SolverTolerance = 1e-11 };

    [Theory]
    [InlineData(Solver.Direct, false)]
    [InlineData(Solver.Direct, true)]
    [InlineData(Solver.ConjugateGradients, false)]
    [InlineData(Solver.ConjugateGradients, true)]
    public void Fixed_size_solves_its_normal_equations_for_each_target(Solver solver, bool weighted)
    {
        double[] other = [.. Targets.Select(y => 1000 - y * y)];
        double[] both = [.. Targets.Zip(other).SelectMany(y => new[] { y.First, y.Second })];
        LsSvmOptions options = FixedSize with { Solver = solver, Weights = weighted ? Weights : default };
        Regressor model = LsSvm.Regress(Train, both, options);
        double[] Plain(double[] targets) =>
            PlainLsSvm.FixedSize(Exact.Kernel!, Centers, Train, targets, weighted ? Weights : null, 30, Test);
        double[] expected = [.. Plain(Targets).Zip(Plain(other)).SelectMany(y => new[] { y.First, y.Second })];
        Check.Close(expected, model.Predict(Test), 1e-9);
        Assert.True(model.Report.Converged);
        Assert.Equal(solver == Solver.Direct ? "direct" : "cg", model.Report.Solver);
    }

    [Theory]
    [MemberData(nameof(PackedCentersTests.Kernels), MemberType = typeof(PackedCentersTests))]
    public void Exact_solves_the_dual_system_and_fixed_size_on_all_rows_equals_it(string name)
    {
        LsSvmOptions options = Exact with { Kernel = PackedCentersTests.Named(name), Weights = Weights };
        double[] expected = PlainLsSvm.Exact(options.Kernel!, Train, Targets, Weights, 30, Test);
        Check.Close(expected, LsSvm.Regress(Train, Targets, options).Predict(Test), 1e-9);
        LsSvmOptions onAllRows = options with { Method = LsSvmMethod.FixedSize, Centers = 120 };
        Check.Close(expected, LsSvm.Regress(Train, Targets, onAllRows).Predict(Test), 1e-8);
    }

    [Fact]
    public void A_linear_kernel_on_its_own_axes_is_ridge_regression_at_any_offset()
    {
        static Rows Moved(Rows rows) => new(Array.ConvertAll(rows.Values.ToArray(), x => x + 1e7), rows.Columns);
        LsSvmOptions options = new() { Kernel = Kernel.Linear, Cost = 0.1, Scaling = Scaling.None };
        Regressor model = LsSvm.Regress(Moved(Train), Targets, options);
        Check.Close(PlainLsSvm.Exact(Kernel.Linear, Train, Targets, null, 0.1, Test), model.Predict(Moved(Test)), 1e-8);
        Assert.Equal(4, model.Centers);
    }

    [Theory]
    [InlineData(Coding.OneVersusOne, LsSvmMethod.FixedSize, Solver.Direct)]
    [InlineData(Coding.OneVersusOne, LsSvmMethod.FixedSize, Solver.ConjugateGradients)]
    [InlineData(Coding.OneVersusOne, LsSvmMethod.Exact, Solver.Direct)]
    [InlineData(Coding.OneVersusRest, LsSvmMethod.FixedSize, Solver.Direct)]
    [InlineData(Coding.MinimumOutput, LsSvmMethod.Exact, Solver.Direct)]
    public void Each_output_of_a_code_is_its_own_two_class_fit(Coding coding, LsSvmMethod method, Solver solver)
    {
        int[] classes = [.. Targets.Select(y => (int)Math.Clamp(y + 1.5, 0, 2))];
        int[] labels = [.. classes.Select(c => 10 * c - 7)];
        double[] weights = [.. classes.Select(c => c == 1 ? 3.0 : 1)];
        Classifier model = LsSvm.Classify(Train, labels, (method == LsSvmMethod.Exact ? Exact : FixedSize) with
        {
            Coding = coding,
            Solver = solver,
            ClassWeights = new Dictionary<int, double> { [3] = 3 },
        });
        int[][] codes = coding switch
        {
            Coding.OneVersusOne => [[-1, 1, 0], [-1, 0, 1], [0, -1, 1]],
            Coding.OneVersusRest => [[1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
            _ => [[-1, 1, -1], [-1, -1, 1]],
        };
        double[] outputs = new Regressor(model.Pipeline, model.Report).Predict(Test);
        foreach ((int output, int[] code) in codes.Index())
        {
            int[] rows = [.. Enumerable.Range(0, 120).Where(row => code[classes[row]] != 0)];
            double[] y = [.. rows.Select(row => (double)code[classes[row]])];
            double[] w = [.. rows.Select(row => weights[row])];
            double[] expected = method == LsSvmMethod.Exact
                ? PlainLsSvm.Exact(Exact.Kernel!, Train.Gather(rows), y, w, 30, Test)
                : PlainLsSvm.FixedSize(Exact.Kernel!, Centers, Train.Gather(rows), y, w, 30, Test);
            Check.Close(expected, [.. outputs.Where((_, i) => i % codes.Length == output)], 1e-8);
        }
        Assert.Equal([-7, 3, 13], model.Labels);
    }

    [Fact]
    public void Whole_weights_are_repeated_rows_and_zero_is_no_row()
    {
        double[] weights = [.. Enumerable.Range(0, 120).Select(row => (double)(row % 3))];
        int[] repeated = [.. Enumerable.Range(0, 120).SelectMany(row => Enumerable.Repeat(row, row % 3))];
        foreach (LsSvmOptions options in (LsSvmOptions[])[Exact, FixedSize])
        {
            Check.Close(
                LsSvm.Regress(Train.Gather(repeated), [.. repeated.Select(row => Targets[row])], options).Predict(Test),
                LsSvm.Regress(Train, Targets, options with { Weights = weights }).Predict(Test),
                1e-9);
        }
    }

    [Fact]
    public void Balancing_gives_each_class_the_same_total_weight()
    {
        int[] labels = [.. Enumerable.Range(0, 120).Select(row => row < 20 ? 1 : 0)];
        double[] balanced = new double[30], weighted = new double[30];
        LsSvm.Classify(Train, labels, FixedSize with { BalanceClasses = true }).Scores(Test, balanced);
        double[] rowWeights = Array.ConvertAll(labels, label => label == 1 ? 3 : 0.6);
        LsSvm.Classify(Train, labels, FixedSize with { Weights = rowWeights }).Scores(Test, weighted);
        Check.Close(weighted, balanced, 1e-12);
    }

    [Fact]
    public void Conjugate_gradients_match_on_many_centers_and_report_a_tolerance_they_miss()
    {
        Rows rows = Generate.NormalRows(1500, 4, 6);
        double[] targets = Generate.Wave(rows, 7);
        LsSvmOptions options = FixedSize with { Selector = Selectors.Random(), Centers = 300 };
        options = options with { Solver = Solver.ConjugateGradients, SolverTolerance = 1e-9 };
        Regressor direct = LsSvm.Regress(rows, targets, options with { Solver = Solver.Direct });
        Check.Close(direct.Predict(Test), LsSvm.Regress(rows, targets, options).Predict(Test), 1e-6);

        FitReport report = LsSvm.Regress(rows, targets, options with { SolverTolerance = 1e-300 }).Report;
        Assert.False(report.Converged);
        Assert.Contains(report.Notes, note => note.Contains("above the tolerance", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(10, 1e9)]
    [InlineData(30, 1e9)]
    [InlineData(10, 1e11)]
    public void Conjugate_gradients_at_a_huge_cost_fit_as_well_as_the_direct_solver(double sigma, double cost)
    {
        Rows rows = Generate.NormalRows(600, 4, 6);
        double[] targets = Generate.Wave(rows, 7);
        LsSvmOptions options = new() { Kernel = Kernel.Gaussian(sigma), Cost = cost, Centers = 250 };
        double Error(Solver solver)
        {
            Regressor model = LsSvm.Regress(rows, targets, options with { Solver = solver });
            return RegressionMetrics.Of(model, rows, targets).MeanSquaredError;
        }

        Assert.InRange(Error(Solver.ConjugateGradients) / Error(Solver.Direct), 0.9, 1.1);
    }
}
