namespace FastKernelCore;

/// <summary>A file or a table, as the code that types and encodes columns sees it.</summary>
internal interface ICellSource
{
    Heading Heading { get; }

    /// <summary>Starts a pass. The same columns are sparse in each of its blocks.</summary>
    /// <param name="asText">The columns that must be dense, and whose numbers must come with their text.</param>
    /// <param name="warnings">Receives, at the end of the pass, what it skipped or guessed.</param>
    IEnumerable<CellBlock> Read(IReadOnlySet<int> asText, List<string> warnings);
}
