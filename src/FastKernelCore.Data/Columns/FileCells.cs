namespace FastKernelCore.Data;

/// <summary>The cells of a file. A pass parses it anew, unless an earlier one could keep its blocks.</summary>
/// <param name="layout">The file.</param>
/// <param name="summaries">The records that are no rows; null if all count.</param>
/// <param name="options">The threads.</param>
/// <param name="maxBytes">The most memory that kept blocks may take; 0 for flat memory.</param>
/// <param name="probe">Picks the columns whose numbers may be needed as text.</param>
internal sealed class FileCells(
    Layout layout, SummaryRows? summaries, DataOptions options, long maxBytes, TextProbe? probe = null) : ICellSource
{
    private ParsedFile? _kept;

    public Layout Layout => layout;

    public Heading Heading => layout;

    /// <summary>What opening a file may keep: beside it, there must be room for the rows and for a fit.</summary>
    public static long Allowance => Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8, 1 << 30);

    /// <summary>The same file, for a pass in flat memory whose blocks depend on nothing but the file.</summary>
    public FileCells Streamed() => new(layout, summaries, options, maxBytes: 0);

    /// <summary>Frees the kept blocks.</summary>
    public void Forget() => _kept = null;

    public IEnumerable<CellBlock> Read(IReadOnlySet<int> asText, List<string> warnings)
    {
        layout.Input.Cancellation.ThrowIfCancellationRequested();
        bool HasTexts(CellBlock block) => asText.All(column => block.Columns[column]?.HasAllTexts() == true);
        ParsedFile? parsed = _kept;
        if (parsed is null || !parsed.Blocks.TrueForAll(HasTexts))
        {
            Forget();
            parsed = new ChunkParser(layout, summaries, asText, probe).Parse(options.Threads, maxBytes);
            _kept = parsed;
        }
        if (parsed is null)
            return ReadInSequence(asText, warnings);
        warnings.AddRange(parsed.Warnings);
        return parsed.Blocks;
    }

    private IEnumerable<CellBlock> ReadInSequence(IReadOnlySet<int> asText, List<string> warnings)
    {
        using var reader = new RowReader(layout, summaries);
        bool isTooLarge = layout.Input is Input input && input.Length > maxBytes;
        List<CellBlock>? kept = isTooLarge ? null : [];
        long bytes = 0;
        foreach (CellBlock block in Blocks(reader, new BlockBuilder(layout, asText, probe)))
        {
            bytes += block.Bytes;
            if (bytes > maxBytes)
                kept = null;
            kept?.Add(block);
            yield return block;
        }
        List<string> own = [];
        reader.Report(own);
        warnings.AddRange(own);
        _kept = kept is null ? null : new ParsedFile(kept, own);
    }

    private static IEnumerable<CellBlock> Blocks(RowReader reader, BlockBuilder builder)
    {
        while (reader.Read())
        {
            builder.Add(reader.Records);
            if (builder.IsFull)
                yield return builder.Take();
        }
        if (builder.Count > 0)
            yield return builder.Take();
    }
}
