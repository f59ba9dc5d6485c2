namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class ObjectiveTests
{
    private const int Rows = BlockMath.Rows;

    public static TheoryData<string> Names =>
        ["squared", "huber", "logistic", "softmax", "poisson", "tweedie", "gamma", "stacked"];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_gradient_is_the_slope_of_the_value(string name)
    {
        const float Step = 1f / 256;
        Objective objective = Named(name);
        int width = objective.Outputs;
        float[][] outputs = [.. Generate.Single(Generate.Normal(Rows * width, 1)).Chunk(width)];
        float[][] targets = [.. Generate.Single(Generate.Normal(Rows * width, 2)).Chunk(width)];
        Array.ForEach(targets, row => objective.Expected([.. row], row));
        float[] weights = [.. Enumerable.Range(1, Rows).Select(row => (float)row / Rows)];
        float[] gradient = new float[Rows * width];
        objective.Gradient(Wide(outputs), Wide(targets), weights, gradient);

        double[] slopes = new double[gradient.Length];
        for (int i = 0; i < slopes.Length; i++)
        {
            (int output, int row) = Math.DivRem(i, Rows);
            double ValueAt(float shift) =>
                objective.Value(
                    [.. outputs[row].Select((value, k) => k == output ? value + shift : value)], targets[row]);
            slopes[i] = weights[row] * (ValueAt(Step) - ValueAt(-Step)) / (2 * Step);
        }
        Check.Close(slopes, [.. gradient], 2e-3);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Outputs_have_no_loss_on_the_targets_that_they_expect(string name)
    {
        Objective objective = Named(name);
        float[] outputs = Generate.Single(Generate.Normal(objective.Outputs, 3));
        float[] targets = new float[objective.Outputs];
        objective.Expected(outputs, targets);
        Assert.Equal(0, objective.Value(outputs, targets), 1e-6);
        Assert.InRange(objective.Value([outputs[0] + 1, .. outputs[1..]], targets), 1e-3, 10);
    }

    private static float[] Wide(float[][] rows) =>
        [.. Enumerable.Range(0, rows[0].Length).SelectMany(output => rows.Select(row => row[output]))];

    private static Objective Named(string name) => name switch
    {
        "squared" => new SquaredLoss(2),
        "huber" => new HuberLoss(2, 0.5f),
        "logistic" => new LogisticLoss(),
        "softmax" => new SoftmaxLoss(5),
        "poisson" => new TweedieLoss(1, 1),
        "tweedie" => new TweedieLoss(1, 1.5f),
        "gamma" => new TweedieLoss(1, 2),
        _ => new StackedObjective(new SquaredLoss(1), new TweedieLoss(1, 2), 0.3f),
    };
}
