namespace FastKernelCore.Cli;

/// <summary>One input column of a model, and where it is in a wide row.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Input">Its place among the input columns.</param>
/// <param name="FirstFeature">Its first place in a wide row.</param>
/// <param name="Levels">None for a number.</param>
/// <param name="IsTime">Whether its numbers are Unix seconds.</param>
internal sealed record SourceColumn(string Name, int Input, int FirstFeature, IReadOnlyList<string> Levels, bool IsTime)
{
    public int Features => Math.Max(Levels.Count, 1);

    public static SourceColumn[] AllOf(Model model) => model.Schema is { } schema
        ? [.. schema.Inputs.Select((column, i) =>
            new SourceColumn(column.Name, i, schema.FirstFeatureOf(i), column.Categories, column.IsTime))]
        : [.. Enumerable.Range(0, model.Features).Select(j => new SourceColumn($"feature {j + 1}", j, j, [], false))];

    /// <summary>Its value as a compact row has it. Shares of levels are a gap that was filled.</summary>
    public double ValueIn(ReadOnlySpan<double> wide)
    {
        ReadOnlySpan<double> own = wide.Slice(FirstFeature, Features);
        if (Levels.Count == 0)
            return own[0];
        return own.ContainsAnyExcept(0, 1) ? double.NaN : own.IndexOf(1);
    }
}
