namespace FastKernelCore.Cli;

/// <summary>Rows with their true answers, on which a page shows a model.</summary>
/// <param name="Rows">Wide rows, with their labels or targets.</param>
/// <param name="Classes">By label: the model's classes, and then any that only these rows have.</param>
internal sealed record TestRows(RowBatch Rows, IReadOnlyList<string> Classes);
