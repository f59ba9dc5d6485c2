namespace FastKernelCore;

/// <summary>One rank's part of a table. The rows of rank 0 come first, then those of rank 1, and so on.</summary>
/// <param name="Ranks">The processes that hold the table.</param>
/// <param name="FirstRow">The number of rows before this part.</param>
/// <param name="Rows">The rows in it; there may be none.</param>
internal sealed record RankShare(Ranks Ranks, long FirstRow, long Rows);
