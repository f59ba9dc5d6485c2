namespace FastKernelCore.Hosting.Tests;

/// <summary>Seeded rows with a target that takes many centers to learn, in memory or as a source.</summary>
internal sealed record HardTable(Rows Rows, double[] Targets) : IRowSource
{
    public int[] Labels(int classes) => [.. Targets.Select(target => (int)((Math.Tanh(target) + 1) / 2 * classes))];

    public static HardTable Draw(int count, int features)
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, count * features).Select(_ => 4 * random.NextDouble() - 2)];
        var rows = new Rows(values, features);
        double Target(int i) => Math.Sin(rows[i][0] + rows[i][1]) + rows[i][0] * rows[i][2] * rows[i][3] / 4;

        return new(rows, [.. Enumerable.Range(0, count).Select(Target)]);
    }

    public HardTable First(int count) => count >= Rows.Count ? this : new(Rows.Slice(0, count), Targets[..count]);

    public Regressor Regress(LsSvmOptions options, CancellationToken cancellation = default) =>
        LsSvm.Regress(Rows, Targets, options, cancellation);

    public IEnumerable<RowBatch> ReadBatches() => [new RowBatch(Rows) { Targets = Targets }];
}
