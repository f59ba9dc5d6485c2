namespace FastKernelCore.Data;

/// <summary>All cells of a file, with what was skipped or guessed in parsing them.</summary>
internal sealed record ParsedFile(List<CellBlock> Blocks, List<string> Warnings);
