using FastKernelCore;

namespace Examples;

/// <summary>Classifies a float[] by the paper's method, with everything tuned.</summary>
internal static class Classify
{
    public static void Run()
    {
        var random = new Random(1);
        float[] values = [.. Enumerable.Range(0, 2 * 800).Select(_ => 2 * random.NextSingle() - 1)];
        string[] labels = [.. values.Chunk(2).Select(LabelOf)];

        var rows = new Rows(values, columns: 2);
        var options = new LsSvmOptions { Learn = Learning.None };
        Classifier model = LsSvm.Classify(rows.Slice(0, 600), labels[..600], options);
        double accuracy = ClassificationMetrics.Of(model, rows.Slice(600, 200), labels[600..]).Accuracy;

        float[] row = [0.1f, -0.2f];
        string name = model.PredictName(row);

        Expect.That(accuracy > 0.95, $"accuracy {accuracy} with {model.Centers} centers and {model.Kernel}");
        Expect.That(name == "inside", $"(0.1, -0.2) is {name}");
    }

    private static string LabelOf(float[] point) => float.Hypot(point[0], point[1]) < 0.7f ? "inside" : "outside";
}
