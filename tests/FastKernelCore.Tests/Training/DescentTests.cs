namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class DescentTests
{
    private const int Rows = BlockMath.Rows;
    private static readonly int[] AllRows = [.. Enumerable.Range(0, Rows)], AllTerms = [0, 1, 2];

    private static readonly EncodedTable Table = new(
        [
            new Term(0, TermKind.Curve, [.. Generate.Normal(Rows, 1).Select(x => x > 1 ? double.NaN : x)]),
            new Term(1, TermKind.Lookup, [.. AllRows.Select(row => row % 4)]) { Slots = 5 },
            new Term(2, TermKind.Line, Generate.Normal(Rows, 2)),
        ],
        new BasisOptions(6, 0.7f, 1.2f), Workers.Single);

    [Theory]
    [InlineData(16, 16, 2)]
    [InlineData(32, 7, 5)]
    public void Every_gradient_matches_finite_differences(int dimensions, int centers, int classes)
    {
        const float Step = 1f / 128;
        Goal goal = GoalOf(classes);
        var shape = new ParameterShape(Table.VectorCount, AllTerms.Length, dimensions, centers, goal.Objective.Outputs);
        Parameters values = new(shape), gradient = new(shape);
        Generate.Single(Generate.Normal(values.All.Length, 3, 0.15)).CopyTo(values.All);
        values.Gates.Fill(0.8f);

        var pass = new BlockPass(Table, shape, null);
        double LossNow()
        {
            float[] vectors = new float[values.Vectors.Length], outputs = new float[Rows * shape.Outputs];
            foreach (int term in AllTerms)
            {
                BlockMath.Instance.Expand(
                    Table.Shapes[term], Table.Scales, Table.Tails, values.Gates[term], values.Vectors, vectors);
            }
            pass.Take(AllRows);
            pass.Forward(AllTerms, vectors, values, null);
            foreach (int row in AllRows)
                pass.AddOutputs(row, 1, outputs.AsSpan(row * shape.Outputs, shape.Outputs));
            return Rows * goal.Objective.Mean(outputs, goal.Targets, AllRows);
        }

        LossNow();
        pass.Backward(goal.Objective, goal.Targets, values, gradient);
        foreach (int term in AllTerms)
        {
            gradient.Gates[term] = BlockMath.Instance.Contract(
                Table.Shapes[term], Table.Scales, Table.Tails, values.Gates[term], values.Vectors, gradient.Vectors);
        }

        double[] slopes = new double[values.All.Length];
        for (int i = 0; i < slopes.Length; i++)
        {
            float value = values.All[i];
            values.All[i] = value + Step;
            double above = LossNow();
            values.All[i] = value - Step;
            slopes[i] = (above - LossNow()) / (2 * Step);
            values.All[i] = value;
        }
        Check.Close(slopes, [.. gradient.All], 1e-3);
        Assert.InRange(slopes.Count(slope => Math.Abs(slope) > 1e-2), slopes.Length / 3, slopes.Length);
    }

    [Fact]
    public void Steps_lower_the_loss_and_allocate_nothing()
    {
        Goal goal = GoalOf(classes: 4);
        var recipe = new Recipe { Name = "test", Centers = 16, StepPenalty = 0.1f };
        var descent =
            new Descent(new Problem(Table, goal.Targets, goal.Objective), recipe, AllRows, [1, 1, 1], seed: 1);
        Check.AllocatesNothing(() =>
        {
            for (int step = 0; step < 100; step++)
                descent.Step();
        });

        Expansion expansion = descent.NewExpansion();
        descent.CopyAverageTo(expansion);
        float[] outputs = new float[goal.Targets.Values.Length];
        expansion.AddOutputs(AllRows, null, 1, outputs);
        Assert.InRange(goal.Objective.Mean(outputs, goal.Targets, AllRows), 0, goal.GuessLoss(AllRows) / 10);
    }

    private static Goal GoalOf(int classes) =>
        Goal.OfClasses([.. AllRows.Select(row => row % classes)], classes, [.. AllRows.Select(_ => 1f)]);
}
