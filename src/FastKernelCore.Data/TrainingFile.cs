namespace FastKernelCore.Data;

/// <summary>A file, or several, to fit a model on. Opening scans it in flat memory, to learn its schema, task and size.</summary>
/// <remarks>Opening allocates buffers and a tally for each column.</remarks>
public sealed class TrainingFile : DataFile
{
    private TrainingFile(Binding binding, SchemaLearner learner, ShardSet? shards)
        : base(binding, (shards?.Condensed(learner.Warnings) ?? learner.Warnings).AsReadOnly())
    {
        Share = shards?.Share;
        Task = learner.Guess.Task;
        TaskReason = learner.Guess.Reason;
        RowCount = Share?.Rows ?? learner.Scan.Rows;
        SpreadWarning = learner.SpreadWarning();
        TypedSchema = learner.TypedSchema;
        TypedWarnings = shards?.Condensed(learner.TypedWarnings) ?? learner.TypedWarnings;
    }

    /// <summary>The task, as given or inferred; <see langword="null"/> if there is no target to read.</summary>
    public DataTask? Task { get; }

    /// <summary>Which task it is and why, in a sentence for the user.</summary>
    public string TaskReason { get; }

    /// <summary>The rows that a pass gives.</summary>
    public long RowCount { get; }

    /// <summary>The bytes that <see cref="DataFile.ReadAll"/> would allocate: the figure by which to choose streaming.</summary>
    public long BytesInMemory => long.CreateSaturating((Int128)RowCount * Binding.RowBytes);

    /// <summary>For a fit without scaling: a warning if numeric columns differ in spread over 100 times, else null.</summary>
    public string? SpreadWarning { get; }

    /// <summary>Set if other ranks hold some of the rows.</summary>
    internal RankShare? Share { get; }

    /// <summary>The schema of the typed columns, which keeps gaps, times and text of many levels.</summary>
    internal Schema TypedSchema { get; }

    /// <summary>The warnings that are true of the typed columns.</summary>
    internal IReadOnlyList<string> TypedWarnings { get; }

    private protected override Binding TypedBinding => Binding with { Schema = TypedSchema, IsCompact = true };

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
    public static TrainingFile Open(string path, DataOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new DataOptions();
        if (Folders.IsFolder(path))
            return Learn(new ShardSet([path], ranks: null, cancellationToken), options);
        return Own(Input.Open(path, options, cancellationToken), input => Learn(input, options));
    }

    /// <summary>
    /// Copies the rest of <paramref name="stream"/> to a temporary file and opens that; messages call it <paramref name="name"/>.
    /// </summary>
    /// <inheritdoc cref="Open" path="/exception"/>
    public static TrainingFile FromStream(
        Stream stream, string name, DataOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new DataOptions();
        return Own(Input.Open(stream, name, options, cancellationToken), input => Learn(input, options));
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
    internal Dataset ReadDataset() => Join(ReadBatches(TypedBinding), checked((int)RowCount));

    internal static TrainingFile Learn(ShardSet shards, DataOptions options) =>
        Own(shards, set => Learn(set.Open(options), options));

    private protected override long CountRows() => RowCount;

    private protected override void Finish(RowEncoder encoder)
    {
        if (encoder.Rows != RowCount || Binding.Labels?.Known != ClassNames?.Count)
            throw Changed();
    }

    private static TrainingFile Learn(Input input, DataOptions options) =>
        Learn(FormatSniffer.Sniff(input, options, schema: null), options);

    private static TrainingFile Learn(Layout layout, DataOptions options)
    {
        var shards = layout.Input as ShardSet;
        var learner = new SchemaLearner(layout, options);
        TaskGuess guess = learner.Guess;
        Table table = learner.Table with { EarlierRecords = shards?.EarlierRecords ?? 0 };
        var binding = new Binding(table, learner.Schema, [.. Enumerable.Range(0, layout.Width)], options.Missing)
        {
            Targets = guess.Task is null ? [] : learner.Plan.Targets,
            NeedsTarget = learner.Plan.NeedsTarget,
            Labels = guess.Classes is null ? null : new LabelMap(guess.Classes),
            Weights = learner.Plan.Weights,
            Groups = learner.Plan.Groups,
        };
        return new TrainingFile(binding, learner, shards);
    }
}
