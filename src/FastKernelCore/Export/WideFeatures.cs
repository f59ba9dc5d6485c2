namespace FastKernelCore;

/// <summary>For each feature of a wide row, where it comes from in a compact one.</summary>
internal sealed class WideFeatures(Schema schema)
{
    public IEnumerable<int> Inputs =>
        schema.Inputs.SelectMany((column, input) => Enumerable.Repeat(input, column.Features));

    /// <summary>The level for which the feature is 1; or −1 for a number.</summary>
    public IEnumerable<int> Levels => schema.Inputs.SelectMany(
        column => column.Role == SchemaRole.Text ? Enumerable.Range(0, column.Features) : [-1]);

    public double[] Means => [.. schema.Inputs.SelectMany(column => column.Means.ToArray())];
}
