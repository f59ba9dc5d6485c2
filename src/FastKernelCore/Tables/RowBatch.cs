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

    /// <summary>The same answers for other features.</summary>
    internal RowBatch WithRows(Rows features) =>
        new(features) { Labels = Labels, Targets = Targets, Weights = Weights, Groups = Groups };

    /// <summary>The answers of some rows, for other features of those.</summary>
    internal RowBatch WithRows(Rows features, int[] numbers) => new(features)
    {
        Labels = Gather(Labels.Span, numbers),
        Targets = Gather(Targets.Span, numbers),
        Weights = Gather(Weights.Span, numbers),
        Groups = Gather(Groups.Span, numbers),
    };

    private T[] Gather<T>(ReadOnlySpan<T> values, int[] numbers)
    {
        int width = values.Length / Rows.Count;
        var gathered = new T[numbers.Length * width];
        for (int i = 0; i < gathered.Length; i++)
            gathered[i] = values[numbers[i / width] * width + i % width];
        return gathered;
    }
}
