namespace FastKernelCore;

/// <summary>Some rows, with what a fit is to learn from them.</summary>
/// <param name="rows">The features.</param>
public readonly struct RowBatch(Rows rows)
{
    /// <summary>The features.</summary>
    public Rows Rows { get; } = rows;

    /// <summary>For classification: one label per row.</summary>
    public ReadOnlyMemory<int> Labels { get; init; }

    /// <summary>For regression: the same number of targets for each row, row after row.</summary>
    public ReadOnlyMemory<double> Targets { get; init; }

    /// <summary>One weight per row, not negative; empty gives each row the weight 1.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>One key per row, or empty. Validation keeps the rows that share a key together.</summary>
    public ReadOnlyMemory<long> Groups { get; init; }
}
