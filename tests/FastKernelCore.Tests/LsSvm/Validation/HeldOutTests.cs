namespace FastKernelCore.Tests;

[Trait("Category", "Solver")]
public class HeldOutTests
{
    [Fact]
    public void A_choice_is_validated_as_by_refitting_without_each_group()
    {
        const int Count = 60, GroupRows = 6;
        Rows rows = Generate.NormalRows(Count, 3, 1);
        Rows centers = Generate.NormalRows(12, 3, 4);
        TrainingSet set = PlainLsSvm.SetOf(rows, Generate.Wave(rows, 2)) with
        {
            Weights = [.. Generate.Normal(Count, 3).Select(Math.Exp)],
            Groups = [.. Enumerable.Range(0, Count).Select(row => (long)(row / GroupRows))],
        };
        var data = new TrainingData(new TargetEncoding([0]), Scaler.Identity(3), set, Count);
        var choice = new FitChoice(data, Kernel.Gaussian(1.1), Cost: 20, CenterSet.All(centers)) { WasSearched = true };
        using var run = new FitRun(new LsSvmOptions(), default);

        // Ten groups make the ten folds.
        var held = HeldOut.Of(choice, set.Weights, run);
        Assert.Equal(set.Numbers, held.Set.Numbers.Order());
        foreach ((int place, int row) in held.Set.Numbers.Index())
        {
            TrainingSet rest = set.Where(other => other / GroupRows != row / GroupRows);
            double[] expected = PlainLsSvm.FixedSize(
                choice.Kernel, centers, rest.Rows, rest.Targets.Values, rest.Weights, choice.Cost, rows.Slice(row, 1));
            Check.Close(expected, held.Outputs.Row(place), 1e-8);
        }
    }
}
