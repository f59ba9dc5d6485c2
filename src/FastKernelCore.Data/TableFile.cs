namespace FastKernelCore.Data;

/// <summary>Reads a whole file into a <see cref="Table"/>.</summary>
public static class TableFile
{
    /// <summary>Reads every column of the file at <paramref name="path"/> as numbers, times or categories.</summary>
    /// <param name="path">A file, a folder of Parquet files, or <c>-</c> for standard input.</param>
    /// <param name="options">What it says of the columns also holds for a fit on the table.</param>
    /// <param name="cancellationToken">Stops the read.</param>
    /// <remarks>
    /// No target is needed, and no column is left out. A fit on the table gives the model that a fit on the file gives.
    /// <see cref="Table.Warnings"/> says what was skipped or guessed.
    /// </remarks>
    /// <inheritdoc cref="TrainingFile.Open" path="/exception"/>
    public static Table Read(string path, DataOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new DataOptions();
        using var origin = Origin.Of(path, options, cancellationToken);
        var shards = origin as ShardSet;
        Layout layout = origin.ReadLayout(options);

        // Each shard leaves out its own totals.
        SummaryRows? summaries = shards is null ? SummaryRows.Of(layout, options, schema: null) : null;
        HashSet<int> asText =
        [
            .. layout.FindAll(options.Categorical, "DataOptions.Categorical"),
            .. Enumerable.Range(0, layout.Width).Where(column => IsText(layout.Declarations?[column])),
        ];
        List<string> warnings = layout.Warnings;
        var cells = new FileCells(layout, summaries, options, long.MaxValue, TextProbes.ToTable);
        CellBlock[] blocks = [.. cells.Read(asText, warnings)];
        if (blocks.Length == 0)
            throw layout.Error(layout.NoRows);
        warnings = shards?.Condensed(warnings) ?? warnings;
        var facts = new FileFacts(layout.Header, layout.IndexBase, options.ForColumns(), [.. warnings]);
        return TableTyper.Type(layout, CellBlock.Join(blocks), facts);
    }

    private static bool IsText(Declaration? declared) =>
        declared is { IsText: true } or { Categories: not null, IsTwoNumbers: false };
}
