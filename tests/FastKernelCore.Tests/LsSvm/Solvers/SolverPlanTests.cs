namespace FastKernelCore.Tests;

[Trait("Category", "Solver")]
public class SolverPlanTests
{
    private static readonly Rows Train = Generate.NormalRows(600, 4, 1);
    private static readonly double[] Targets = Generate.Wave(Train, 2);
    private static readonly LsSvmOptions Gaussian = new() { Kernel = Kernel.Gaussian(1) };

    [Fact]
    public void Many_centers_get_conjugate_gradients_with_the_direct_solver_behind_them()
    {
        LsSvmOptions options = Gaussian;
        TrainingData data = Prepared(Generate.NormalRows(50_000, 4, 3), options);
        Assert.Equal(SolverKind.Direct, SolverPlan.For(data, 500, options, new()).Kind);

        var plan = SolverPlan.For(data, 5000, options, new());
        Assert.Equal((SolverKind.ConjugateGradients, SolverKind.Direct), (plan.Kind, plan.Fallback?.Kind));
        Assert.Equal(SolverKind.Direct, SolverPlan.For(data, 5000, options with { Loss = Loss.Huber }, new()).Kind);
        Assert.Null(SolverPlan.For(data, 5000, options with { Solver = Solver.ConjugateGradients }, new()).Fallback);
    }

    [Fact]
    public void Conjugate_gradients_that_fail_hand_over_to_the_direct_solver()
    {
        LsSvmOptions options = Gaussian with { Cost = 30, Centers = 300, SolverTolerance = 1e-300 };
        var run = new FitRun(options, default);
        FitChoice choice = Tuner.Choose(Prepared(Generate.NormalRows(1500, 4, 6), options), options, run);
        NystromMap map = NystromMap.Create(choice.Kernel, choice.Centers.Centers, run.Workers);
        SolverPlan automatic =
            SolverPlan.For(Prepared(Generate.NormalRows(50_000, 4, 3), options), 5000, options, new());

        SolvedFit solved = Solving.Squared(automatic, choice, map, choice.Data.Set, options, run);
        Assert.Equal((SolverKind.Direct, true), (solved.Solver, solved.Converged));
        SolvedFit direct = DirectSolver.Solve(map, choice.Data.Set, 30, run);
        Assert.Equal(direct.Solution.Coefficients.Values, solved.Solution.Coefficients.Values);
        Assert.Contains("above the tolerance", run.Notes[0]);
        Assert.Contains("took over", run.Notes[1]);
    }

    [Theory]
    [InlineData(null, null, 0)]
    [InlineData(null, 5, 1)]
    [InlineData(30.0, null, 1)]
    public void The_final_fit_makes_no_pass_where_tuning_has_summed_every_row(double? cost, int? folds, int passes)
    {
        var log = new ProgressLog();
        LsSvm.Regress(Train, Targets, Gaussian with { Cost = cost, Folds = folds, Centers = 40, Progress = log });
        Assert.Equal(passes, log.Reports.Count(report => report == new FitProgress("fitting", 1)));
    }

    [Fact]
    public void A_buffer_that_is_used_after_its_return_holds_no_number()
    {
        // A length that no other test rents, so that none can take the buffer in between.
        var pooled = new PooledArray(Arena.None, 3);
        pooled.Values[2] = 1;
        pooled.Dispose();
        Assert.True(double.IsNaN(pooled.Values[2]));
    }

    private static TrainingData Prepared(Rows rows, LsSvmOptions options) =>
        Preparation.Of(new RowBatch(rows) { Targets = Generate.Wave(rows, 2) }, options, new FitRun(options, default));
}
