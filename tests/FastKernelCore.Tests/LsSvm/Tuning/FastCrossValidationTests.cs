namespace FastKernelCore.Tests;

/// <summary>The fast validations equal refitting from scratch without the rows that they predict.</summary>
[Trait("Category", "Solver")]
public class FastCrossValidationTests
{
    private static readonly Kernel Gaussian = Kernel.Gaussian(1.1);

    // Where each fold starts, and where the last one ends.
    private static readonly int[] EachRow = [.. Enumerable.Range(0, 41)], FourFolds = [0, 9, 23, 30, 40];

    public static TheoryData<int, bool, double[]> Cases => new()
    {
        { 12, false, [0.1, 10, 1000] },
        { 12, true, [0.1, 10, 1000] },
        { 12, true, [50] },
        { 50, true, [0.1, 10, 1000] },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Leave_one_out(int centers, bool weighted, double[] costs) =>
        Compare(centers, weighted, costs, EachRow, validation => validation.LeaveOneOut(costs).Predictions);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Few_folds(int centers, bool weighted, double[] costs) =>
        Compare(centers, weighted, costs, FourFolds, validation => validation.Folded(FourFolds, costs));

    [Fact]
    public void As_many_folds_as_rows() =>
        Compare(12, true, [5], EachRow, validation => validation.Folded(EachRow, [5]));

    [Fact]
    public void Holdout_from_accumulated_blocks()
    {
        TrainingSet set = Set(weighted: true);
        TrainingSet held = set.Where(row => row % 4 == 0);
        TrainingSet rest = set.Where(row => row % 4 != 0);
        NystromMap map = NystromMap.Create(Gaussian, Generate.NormalRows(12, 3, 4), Workers.Single);
        var equations = new NormalEquations(map, null, 1);
        equations.Add(set.Where(row => row < 17), Workers.Single);
        equations.Add(set.Where(row => row >= 17), Workers.Single);
        double[] memory = new double[FastCrossValidation.MemoryLength(held, 12)];
        var validation = new FastCrossValidation(map, held, memory, Workers.Single);
        Check.Close(
            PlainLsSvm.FixedSize(Gaussian, map.Centers, rest.Rows, rest.Targets.Values, rest.Weights, 20, held.Rows),
            validation.HeldOutOf(equations.Groups[0], [20]).Values,
            1e-9);
    }

    private static TrainingSet Set(bool weighted)
    {
        Rows rows = Generate.NormalRows(40, 3, 1);
        double[] weights = weighted ? [.. Generate.Normal(40, 3).Select(Math.Exp)] : [];
        return PlainLsSvm.SetOf(rows, Generate.Wave(rows, 2)) with { Weights = weights };
    }

    private static void Compare(
        int centers, bool weighted, double[] costs, int[] starts, Func<FastCrossValidation, Matrix> predict)
    {
        TrainingSet set = Set(weighted);
        NystromMap map = NystromMap.Create(Gaussian, Generate.NormalRows(centers, 3, 4, scale: 1.5), Workers.Single);
        double[] memory = new double[FastCrossValidation.MemoryLength(set, centers)];
        Matrix predictions = predict(new FastCrossValidation(map, set, memory, Workers.Create(0)));
        foreach ((int start, int end) in starts.Zip(starts[1..]))
        {
            TrainingSet rest = set.Where(row => row < start || row >= end);
            foreach ((int c, double cost) in costs.Index())
            {
                double[] expected = PlainLsSvm.FixedSize(
                    Gaussian, map.Centers, rest.Rows, rest.Targets.Values, weighted ? rest.Weights : null, cost,
                    set.Rows.Slice(start, end - start));
                Check.Close(expected, Matrix.Copy(predictions.View.Block(start, c, end - start, 1)).Values, 1e-7);
            }
        }
    }
}
