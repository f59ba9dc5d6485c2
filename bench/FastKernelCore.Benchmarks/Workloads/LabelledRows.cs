namespace FastKernelCore.Benchmarks;

/// <summary>The name and shape of a public data set.</summary>
internal sealed record LabelledRows(string Name, int TrainingRows, int TestRows, int Features, Scaling Scaling)
{
    public static LabelledRows Magic { get; } = new("magic", 13_000, 6020, 10, Scaling.Standard);

    public static LabelledRows Ijcnn1 { get; } = new("ijcnn1", 49_990, 91_701, 22, Scaling.Standard);

    public static LabelledRows Usps { get; } = new("usps", 7291, 2007, 256, Scaling.None);
}
