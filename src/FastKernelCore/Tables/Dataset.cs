namespace FastKernelCore;

/// <summary>Typed rows that are lined up with a schema, and what a fit is to learn from them.</summary>
/// <param name="Schema">All columns of the data.</param>
/// <param name="Inputs">
/// The schema's feature columns, in its order; a sparse block stands for as many as it is wide. A category's code is
/// its place in the schema's categories, and any higher code is a level that the schema does not know.
/// </param>
internal sealed record Dataset(Schema Schema, Table Inputs)
{
    /// <summary>For classification: one label per row.</summary>
    public ReadOnlyMemory<int> Labels { get; init; }

    /// <summary>The names of the classes, indexed by label; null names each class by its label.</summary>
    public IReadOnlyList<string>? ClassNames { get; init; }

    /// <summary>For regression: the same number of targets for each row, row after row.</summary>
    public ReadOnlyMemory<double> Targets { get; init; }

    /// <summary>One weight per row, or empty.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>One key per row, or empty.</summary>
    public ReadOnlyMemory<long> Groups { get; init; }

    public int Count => Inputs.Count;
}
