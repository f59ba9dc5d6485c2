namespace FastKernelCore;

/// <summary>A source that is larger than its sample.</summary>
/// <param name="Source">All rows, or this rank's.</param>
/// <param name="Sample">What the first pass drew.</param>
/// <param name="Share">Set if other ranks hold some of the rows.</param>
internal sealed record RowStream(IRowSource Source, RowSample Sample, RankShare? Share = null);
