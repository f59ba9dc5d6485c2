namespace FastKernelCore.Tests;

public class SearchFoldsTests
{
    private const int Count = 120;

    private static readonly Rows Train = Generate.NormalRows(Count, 2, 1);

    // Groups of four rows, with uneven weights.
    private static readonly TrainingSet Set = PlainLsSvm.SetOf(Train, Generate.Wave(Train, 2)) with
    {
        Weights = [.. Generate.Normal(Count, 3, 0.5).Select(Math.Exp)],
        Groups = [.. Enumerable.Range(0, Count).Select(row => row / 4L)],
    };

    [Fact]
    public void No_fold_learns_from_a_group_that_it_holds_out_and_the_last_learns_from_all()
    {
        using var run = new FitRun(new LsSvmOptions(), default);
        using SearchFolds folds = FoldsOf(run);
        Assert.Equal(4, folds.All.Count);
        Assert.All(folds.All.SkipLast(1), fold =>
        {
            Assert.Equal(Count / 5, fold.HeldOut!.Count);
            Assert.Equal(Enumerable.Range(0, Count), fold.Learner.Set.Numbers.Concat(fold.HeldOutRows).Order());
            Assert.Empty(fold.Learner.Set.Groups.Intersect(fold.HeldOut.Groups));
        });
        Assert.Distinct(folds.All.SelectMany(fold => fold.HeldOutRows));
        Assert.Equal(Count, folds.All[^1].Learner.Set.Count);
    }

    [Fact]
    public void A_score_is_the_weighted_error_of_all_held_out_rows_and_twice_the_time_costs_its_share()
    {
        using var run = new FitRun(new LsSvmOptions(), default);
        using SearchFolds folds = FoldsOf(run);
        double[][] errors = [.. folds.All.Select(fold => Array.ConvertAll(fold.HeldOutRows, row => (double)row))];
        int[] held = [.. folds.All.SelectMany(fold => fold.HeldOutRows)];
        double meanError = held.Sum(row => Set.Weights[row] * row) / held.Sum(row => Set.Weights[row]);

        HeldOutScore small = folds.Score(errors, centers: 32, Kernel.Matern32(1), cost: 1);
        Check.Close([meanError, Math.Sqrt(meanError)], [small.PartErrors.Sum(), small.Error], 1e-6);

        // A row's fixed work counts as 48 centers, so 112 take twice as long as 32.
        HeldOutScore large = folds.Score(errors, centers: 112, Kernel.Matern32(1), cost: 1);
        Assert.Equal(0.015, large.Value - small.Value, 1e-12);
        Assert.True(small.Beats(large));

        errors[0][0] = double.NaN;
        HeldOutScore broken = folds.Score(errors, centers: 32, Kernel.Matern32(1), cost: 1);
        Assert.True(large.Beats(broken));
        Assert.Equal([small.Step, large.Step], HeldOutScore.Log([small, broken, large]).Steps);
    }

    private static SearchFolds FoldsOf(FitRun run)
    {
        var plan = LearningPlan.For(Set, outputs: 1, new LsSvmOptions(), new EvidenceSettings(), run);
        return new SearchFolds(Set, RowUnits.Of(Set), plan, Criterion.For(Set, Loss.Squared), run);
    }
}
