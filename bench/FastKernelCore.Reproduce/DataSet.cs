namespace FastKernelCore.Reproduce;

/// <summary>Rows with the last column of their file.</summary>
internal sealed record DataSet(Rows Rows, double[] Targets)
{
    public int[] Labels => [.. Targets.Select(target => (int)target)];

    public DataSet Gather(int[] rows) => new(Rows.Gather(rows), [.. rows.Select(row => Targets[row])]);

    /// <summary>The share of wrong labels, in percent.</summary>
    public double ErrorOf(int[] predicted) =>
        100.0 * Labels.Zip(predicted).Count(pair => pair.First != pair.Second) / predicted.Length;
}
