namespace FastKernelCore.Tests;

/// <summary>Training rows with their options, and new rows like them.</summary>
internal sealed record HardTable(RowBatch Train, RowBatch Test, LsSvmOptions Options);
