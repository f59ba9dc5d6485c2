namespace FastKernelCore;

/// <summary>Rows that arrive in batches and can be read more than once, for data too large for memory.</summary>
public interface IRowSource
{
    /// <summary>The names of the classes, by label; <see langword="null"/> names each class by its label.</summary>
    IReadOnlyList<string>? ClassNames => null;

    /// <summary>Starts a pass. Every pass must give the same rows in the same order.</summary>
    /// <remarks>A batch is used only until the next one is asked for, so its memory can be reused.</remarks>
    IEnumerable<RowBatch> ReadBatches();
}
