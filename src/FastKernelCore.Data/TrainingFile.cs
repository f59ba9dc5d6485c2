namespace FastKernelCore.Data;

/// <summary>A file, or several, to fit a model on. Opening scans it, to learn its schema, task and size.</summary>
/// <remarks>
/// Opening keeps the parsed cells for the first read if they take at most an eighth of the memory and 1 GB. A larger
/// file is scanned in flat memory.
/// </remarks>
public sealed class TrainingFile : DataFile
{
    private readonly LearnedColumns _learned;

    private TrainingFile(FileCells cells, LearnedColumns learned, ShardSet? shards)
        : base(cells, learned.Typed, [.. shards?.Condensed(learned.Warnings.OfRows) ?? learned.Warnings.OfRows])
    {
        _learned = learned;
        Share = shards?.Share;
        Task = learned.Guess.Classify switch { true => DataTask.Classify, false => DataTask.Regress, _ => null };
        TaskReason = learned.Guess.Reason;
        RowCount = Share?.Rows ?? learned.Count;
        SpreadWarning = learned.SpreadWarning;
        TypedWarnings = shards?.Condensed(learned.Warnings.OfTyped) ?? learned.Warnings.OfTyped;
    }

    /// <summary>The task, as given or inferred; <see langword="null"/> if there is no target to read.</summary>
    public DataTask? Task { get; }

    /// <summary>Which task it is and why, in a sentence for the user.</summary>
    public string TaskReason { get; }

    /// <summary>The rows that a pass gives.</summary>
    public long RowCount { get; }

    /// <summary>
    /// The bytes that <see cref="DataFile.ReadAll"/> would allocate: the figure by which to choose streaming.
    /// </summary>
    public long BytesInMemory => long.CreateSaturating((Int128)RowCount * (_learned.Rows ?? Typed).RowBytes);

    /// <summary>
    /// For a fit without scaling: a warning if numeric columns differ in spread over 100 times, else null.
    /// </summary>
    public string? SpreadWarning { get; }

    /// <summary>Set if other ranks hold some of the rows.</summary>
    internal RankShare? Share { get; }

    /// <summary>The schema of the typed columns, which keeps gaps, times and text of many levels.</summary>
    internal Schema TypedSchema => Typed.Schema;

    /// <summary>
    /// About what <see cref="ReadDataset"/> takes. A sparse row is taken to have a hundred cells at most.
    /// </summary>
    internal long TypedBytes
    {
        get
        {
            int inputs = TypedSchema.Inputs.Count;
            int cells = TypedSchema.IndexBase is null ? inputs : Math.Min(inputs, 100);
            return RowCount * sizeof(double) * (2L + cells);
        }
    }

    /// <summary>The warnings that are true of the typed columns.</summary>
    internal IReadOnlyList<string> TypedWarnings { get; }

    private protected override Binding Wide => _learned.Rows ?? throw Cells.Layout.Error(_learned.RowsRefusal!);

    private protected override long KnownRows => RowCount;

    /// <summary>
    /// Opens the file at <paramref name="path"/>; <c>-</c> is standard input, which is copied to a temporary file.
    /// A folder of Parquet files is one table.
    /// </summary>
    /// <exception cref="BadDataException">
    /// The file has a fault, is ambiguous or passes a limit, or an option does not fit it.
    /// </exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">Reading the file is not allowed.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static TrainingFile Open(
        string path, DataOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new DataOptions();
        return Learn(Origin.Of(path, options, cancellationToken), options);
    }

    /// <summary>
    /// Copies the rest of <paramref name="stream"/> to a temporary file and opens that; messages call it
    /// <paramref name="name"/>.
    /// </summary>
    /// <inheritdoc cref="Open" path="/exception"/>
    public static TrainingFile FromStream(
        Stream stream, string name, DataOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new DataOptions();
        return Learn(Input.Open(stream, name, options, cancellationToken), options);
    }

    /// <summary>Opens several files as one table, with their rows in this order. Columns are matched by name.</summary>
    /// <remarks>Classes, categories and means come from all files. One that does not fit the first is named.</remarks>
    /// <exception cref="ArgumentException">There is no path, or one is <c>-</c>.</exception>
    /// <inheritdoc cref="Open" path="/exception"/>
    public static TrainingFile OpenShards(
        IReadOnlyList<string> paths, DataOptions? options = null, CancellationToken cancellationToken = default) =>
        paths is [string only]
            ? Open(only, options, cancellationToken)
            : Learn(new ShardSet(paths, ranks: null, cancellationToken), options ?? new());

    /// <summary>Reads every row into typed columns.</summary>
    internal Dataset ReadDataset() => Dataset.Join([.. Encode(Cells, Typed)]);

    /// <summary>Takes over <paramref name="origin"/>, and scans it.</summary>
    internal static TrainingFile Learn(Origin origin, DataOptions options) =>
        Own(origin, owned => Learn(owned.ReadLayout(options), options));

    private protected override void Finish(Binding binding, long rows, List<string> warnings)
    {
        if (rows != RowCount || binding.Labels?.Known != binding.Labels?.Names.Length)
            throw Cells.Layout.Error("the file changed while it was being read.");
    }

    private static TrainingFile Learn(Layout layout, DataOptions options)
    {
        var shards = layout.Input as ShardSet;
        ColumnOptions columns = options.ForColumns();
        int[] possibleLabels = columns.Classify == false ? [] : new ColumnPlan(layout, columns, []).Targets;
        TextProbe probe = TextProbes.ToLearn(possibleLabels);

        // Each shard leaves out its own totals.
        SummaryRows? summaries = shards is null ? SummaryRows.Of(layout, options, schema: null) : null;
        bool streams = options.Streams || shards is { HasRanks: true };
        var cells = new FileCells(layout, summaries, options, streams ? 0 : FileCells.Allowance, probe);
        LearnedColumns learned =
            SchemaLearner.Learn(cells, columns, layout.Warnings, shards is null ? null : shards.Agree);
        long earlier = shards?.EarlierRecords ?? 0;
        learned = learned with
        {
            Typed = learned.Typed with { EarlierRecords = earlier },
            Rows = learned.Rows is null ? null : learned.Rows with { EarlierRecords = earlier },
        };
        return new TrainingFile(cells, learned, shards);
    }
}
