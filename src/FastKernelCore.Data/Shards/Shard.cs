namespace FastKernelCore.Data;

/// <summary>One open file of several.</summary>
/// <param name="Number">Its place among all of them.</param>
/// <param name="Layout">Its records.</param>
/// <param name="Summaries">Its own totals.</param>
/// <param name="Places">The place in it of each shared column; null if they stand in order.</param>
internal sealed record Shard(int Number, Layout Layout, SummaryRows? Summaries, int[]? Places);
