namespace FastKernelCore.Tests;

[Trait("Category", "Solver")]
public class RefinedFitTests
{
    private const int Count = 1600;

    private static readonly Rows Train = Generate.NormalRows(Count, 6, 1), Test = Generate.NormalRows(40, 6, 2);
    private static readonly Rows Centers = Generate.NormalRows(300, 6, 3);
    private static readonly double[] Wave = Generate.Wave(Train, 4);
    private static readonly double[] Weights = [.. Generate.Normal(Count, 5).Select(Math.Exp)];

    // The second target is constant, so its solution is zero.
    private static readonly TrainingSet Set = new(
        Train, new Matrix([.. Wave.SelectMany(y => new[] { y, 0 })], Count, 2), Weights, null, null,
        [.. Enumerable.Range(0, Count)]);

    [Fact]
    public void A_fit_that_whitens_late_lands_on_the_textbook_solution_on_any_number_of_threads()
    {
        var kernel = Kernel.Gaussian(0.9);
        var options = new LsSvmOptions
        {
            Kernel = kernel,
            Cost = 30,
            Selector = Selectors.Given(Centers),
            Scaling = Scaling.None,
            Weights = Weights,
        };
        Assert.Equal(0, Fit(Map(0.9), 30).Head());
        Regressor model = LsSvm.Regress(Train, Wave, options);
        Check.Close(PlainLsSvm.FixedSize(kernel, Centers, Train, Wave, Weights, 30, Test), model.Predict(Test), 1e-9);
        Assert.Equal(Check.Saved(model), Check.Saved(LsSvm.Regress(Train, Wave, options with { Threads = 1 })));
    }

    [Theory]
    [InlineData(3, 1e4, 0)]
    [InlineData(4, 1e4, 0)]
    [InlineData(5, 1e5, 32)]
    public void Refinement_removes_the_squared_condition_number(double sigma, double cost, int head)
    {
        NystromMap map = Map(sigma);
        var equations = new NormalEquations(map, null, 2);
        equations.Add(Set, Workers.Single);
        double[] expected = Predict(map, equations.Solve(cost, Workers.Single));
        Check.Close(expected, Predict(map, Fit(map, cost).Solve(head)!), 1e-8);

        var whitener = Whitener.Partial(map, head, Workers.Single);
        var moments = new Moments(map.Rank, 2);
        MomentAccumulator.Add(whitener, moments, Train, Set.Targets.Values, Weights, Workers.Single);
        whitener.Finish(moments, Workers.Single);
        double[] unrefined = Predict(map, new NormalEquations(map, null, [moments]).Solve(cost, Workers.Single));
        Assert.InRange(expected.Zip(unrefined).Max(pair => Math.Abs(pair.First - pair.Second)), 1e-7, 1);
    }

    [Fact]
    public void Rounding_that_reaches_the_penalty_is_not_tried_and_is_refused_if_forced()
    {
        RefinedFit fit = Fit(Map(8), 1e9);
        Assert.Null(fit.Head());
        Assert.Null(fit.Solve(head: 0));
    }

    [Theory]
    [InlineData(30.0)]
    [InlineData(null)]
    public void Progress_ends_at_one_whether_the_fit_is_refined_or_taken_from_tuning(double? cost)
    {
        var log = new ProgressLog();
        LsSvm.Regress(Train, Wave, new() { Kernel = Kernel.Gaussian(0.9), Cost = cost, Centers = 300, Progress = log });
        Assert.Equal(new FitProgress("solving", 1), log.Reports.Last());
    }

    private static NystromMap Map(double sigma) => NystromMap.Create(Kernel.Gaussian(sigma), Centers, Workers.Single);

    private static RefinedFit Fit(NystromMap map, double cost) =>
        new(map, Set, cost, new FitRun(new LsSvmOptions(), default));

    private static double[] Predict(NystromMap map, Solution solution) =>
        [.. map.Packed.Expand(solution.Coefficients, Test, Workers.Single).Values
            .Select((y, i) => y + solution.Intercepts[i % 2])];
}
