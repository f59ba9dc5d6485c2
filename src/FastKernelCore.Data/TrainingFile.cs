namespace FastKernelCore.Data;

/// <summary>A file to fit a model on. Opening scans it in flat memory, to learn its schema, task and size.</summary>
/// <remarks>Opening allocates buffers and a tally for each column.</remarks>
public sealed class TrainingFile : DataFile
{
    private TrainingFile(Binding binding, SchemaLearner learner)
        : base(binding, learner.Warnings.AsReadOnly())
    {
        Task = learner.Guess.Task;
        TaskReason = learner.Guess.Reason;
        RowCount = learner.Scan.Rows;
        SpreadWarning = learner.SpreadWarning();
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

    /// <summary>
    /// Opens the file at <paramref name="path"/>; <c>-</c> is standard input, which is copied to a temporary file.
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

    private protected override long CountRows() => RowCount;

    private protected override void Finish(RowEncoder encoder)
    {
        if (encoder.Rows != RowCount || Binding.Labels?.Known != ClassNames?.Count)
            throw Changed();
    }

    private static TrainingFile Learn(Input input, DataOptions options)
    {
        Layout layout = FormatSniffer.Sniff(input, options, schema: null);
        var learner = new SchemaLearner(layout, options);
        TaskGuess guess = learner.Guess;
        var binding = new Binding(learner.Table, learner.Schema, [.. Enumerable.Range(0, layout.Width)], options.Missing)
        {
            Targets = guess.Task is null ? [] : learner.Plan.Targets,
            NeedsTarget = learner.Plan.NeedsTarget,
            Labels = guess.Classes is null ? null : new LabelMap(guess.Classes),
            Weights = learner.Plan.Weights,
            Groups = learner.Plan.Groups,
        };
        return new TrainingFile(binding, learner);
    }
}
