namespace FastKernelCore.Data;

/// <summary>
/// A file read against a model's schema: rows to score, a test set, or centers. Opening reads only its first lines,
/// and allocates buffers.
/// </summary>
/// <remarks>
/// By default targets are not read, and each row of the file gives one row. With <see cref="DataOptions.Task"/> set
/// they are required, labels are mapped onto <see cref="DataOptions.ClassNames"/>, and rows without a target are
/// dropped.
/// </remarks>
public sealed class ScoringFile : DataFile
{
    private readonly string[] _openingWarnings;

    private ScoringFile(FileCells cells, Binding binding, string[] warnings)
        : base(cells, binding, warnings.AsReadOnly()) => _openingWarnings = warnings;

    /// <summary>
    /// Opens the file at <paramref name="path"/>; <c>-</c> is standard input, which is copied to a temporary file.
    /// A folder of Parquet files is one table.
    /// </summary>
    /// <exception cref="BadDataException">
    /// A column is absent, the file has a fault or is ambiguous, or an option does not fit it.
    /// </exception>
    /// <exception cref="ArgumentException">The task is to classify, and the class names are not given.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">Reading the file is not allowed.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ScoringFile Open(
        string path, Schema schema, DataOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(schema);
        options ??= new DataOptions();
        return Own(Origin.Of(path, options, cancellationToken), origin => Bind(origin, schema, options));
    }

    /// <summary>
    /// Copies the rest of <paramref name="stream"/> to a temporary file and opens that; messages call it
    /// <paramref name="name"/>.
    /// </summary>
    /// <inheritdoc cref="Open" path="/exception"/>
    public static ScoringFile FromStream(
        Stream stream, string name, Schema schema, DataOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(schema);
        options ??= new DataOptions();
        return Own(Input.Open(stream, name, options, cancellationToken), input => Bind(input, schema, options));
    }

    /// <summary>
    /// The highest index in the file at <paramref name="path"/>, from one pass; null unless it is LIBSVM data.
    /// </summary>
    /// <inheritdoc cref="Open" path="/exception"/>
    internal static int? HighestLibSvmIndex(string path, DataOptions? options, CancellationToken cancellationToken)
    {
        options ??= new DataOptions();
        using Input input = Input.Open(path, options, cancellationToken);
        if (input.BinaryFormat is not null || FormatSniffer.TextFormat(input, options) != DataFormat.LibSvm)
            return null;
        using var reader = new LibSvmReader(input, indexBase: 0, features: 1);
        while (reader.Read())
            cancellationToken.ThrowIfCancellationRequested();
        return reader.HighestIndex;
    }

    private protected override void Finish(Binding binding, long rows, List<string> warnings)
    {
        if (binding.Labels is { Known: > 0 } labels && labels.Names[labels.Known..] is { Length: > 0 } unknown)
        {
            string names = Wording.List(unknown);
            warnings.Add($"The model has no class for {names}, so it can get no row with such a label right.");
        }
        Warnings = [.. _openingWarnings, .. warnings];
    }

    private static ScoringFile Bind(Origin origin, Schema schema, DataOptions options)
    {
        if (options is { Task: DataTask.Classify, ClassNames: null })
        {
            throw new ArgumentException(
                "Labels are mapped onto the model's class names, so give ClassNames too.", nameof(options));
        }
        Layout layout = origin.ReadLayout(options, schema);
        List<string> warnings = layout.Warnings;
        int[] places = ColumnMatcher.Match(layout, schema, options, warnings);
        int[] targets = options.Task is null ? [] : FindTargets(layout, schema, places, options);
        Binding binding = Binding.ToScore(layout, schema, places, targets, options.ForColumns()) with
        {
            Labels = options.Task == DataTask.Classify ? new LabelMap(options.ClassNames!) : null,
        };
        var cells = new FileCells(layout, SummaryRows.Of(layout, options, schema), options, FileCells.Allowance);
        return new ScoringFile(cells, binding, [.. warnings]);
    }

    private static int[] FindTargets(Layout layout, Schema schema, int[] places, DataOptions options)
    {
        int[] targets = [.. schema.Targets.Select(name => places[schema.IndexOf(name)])];
        int[] named = layout.Format == DataFormat.LibSvm
            ? [layout.Width - 1]
            : layout.FindAll(options.Targets, "DataOptions.Targets");

        // The model's own targets keep the order of its outputs, however the option lists them.
        if (named.Length > 0 && !named.SequenceEqual(targets.Order()))
            targets = named;

        // A model without names of its own cannot know what the file calls its target.
        if (targets is [] or [< 0] && !schema.HasHeader)
        {
            int[] unmatched = [.. Enumerable.Range(0, layout.Width).Except(places)];
            if (unmatched.Length == 1)
                targets = unmatched;
        }
        int expected = options.Task == DataTask.Classify ? 1 : Math.Max(1, schema.Targets.Count);
        if (targets.Length == expected && !targets.Contains(-1))
            return targets;
        string cause = $"{Wording.Count(expected, "target column")} must be there";
        if (schema.HasHeader && schema.Targets.Count > 0)
            cause += $", named {Wording.List(schema.Targets)} in training";
        throw layout.Error($"{cause}; DataOptions.Targets names it in this file.");
    }
}
