namespace FastKernelCore.Tests;

/// <summary>A source of batches that are in memory.</summary>
internal sealed class Batches(params RowBatch[] batches) : IRowSource
{
    public IEnumerable<RowBatch> ReadBatches() => batches;
}
