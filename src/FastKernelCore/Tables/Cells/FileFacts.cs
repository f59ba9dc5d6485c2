namespace FastKernelCore;

/// <summary>What a table remembers of the file that it was read from.</summary>
/// <param name="Header">The names as the file has them; null if it has none.</param>
/// <param name="IndexBase">The first index of LIBSVM data.</param>
/// <param name="Options">What the user said of the columns.</param>
/// <param name="Warnings">What was skipped or guessed to get at the cells.</param>
internal sealed record FileFacts(string[]? Header, int? IndexBase, ColumnOptions Options, string[] Warnings);
