namespace FastKernelCore.Hosting.Tests;

/// <summary>Small models. Each seed gives other answers.</summary>
internal static class Fitted
{
    public static Rows Rows(int count, int features, int seed)
    {
        var random = new Random(seed);
        double[] values = [.. Enumerable.Range(0, count * features).Select(_ => random.NextDouble())];
        return new Rows(values, features);
    }

    public static Classifier Classifier(int seed, int features = 3, int centers = 10, string? prefix = "x")
    {
        Rows rows = Rows(centers, features, seed);
        Classifier model = LsSvm.Classify(rows, [.. Enumerable.Range(0, centers).Select(i => i % 2)], Options);
        IEnumerable<string> names = Enumerable.Range(0, features).Select(j => $"{prefix}{j}");
        return prefix is null ? model : model.WithSchema(new Schema(names.Select(name => SchemaColumn.Numeric(name))));
    }

    public static Regressor Regressor(int targets) =>
        LsSvm.Regress(Rows(10, 3, seed: 1), Rows(10, targets, seed: 2).Values.Span, Options);

    public static Projection Projection(int components) =>
        KernelPca.Exact(Rows(10, 3, seed: 1), new() { Components = components });

    public static byte[] Bytes(this Model model)
    {
        using var stream = new MemoryStream();
        model.Save(stream);
        return stream.ToArray();
    }

    private static LsSvmOptions Options => new() { Method = LsSvmMethod.Exact, Kernel = Kernel.Gaussian(2), Cost = 10 };
}
