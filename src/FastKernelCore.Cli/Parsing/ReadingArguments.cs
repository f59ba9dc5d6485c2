using System.CommandLine.Parsing;
using System.Text;

namespace FastKernelCore.Cli;

/// <summary>The data file of a command, and how to read it.</summary>
internal sealed class ReadingArguments(Verb verb, string targetHelp)
{
    private const string DataHelp =
        "CSV, Excel, Parquet, JSON, ARFF, LIBSVM or .npy; plain, gzip or zip. - is standard input.";

    private readonly Argument _data = verb is TrainCommand
        ? verb.Files("DATA", $"{DataHelp} Several files are one table.")
        : verb.File("DATA", DataHelp);

    public Option<string[]> Target { get; } = verb.Texts("--target", "COLUMN", targetHelp);

    public Option<DataTask?> Task { get; } = verb.Choice(
        "--task", "What the target is. Default: inferred, or the model's.",
        ("classify", DataTask.Classify), ("regress", DataTask.Regress));

    public Option<string> Weights { get; } =
        verb.Text("--weights", "COLUMN", "The column of row weights, which train uses.");

    /// <summary>
    /// Null where rows are fitted without validation. Scoring takes it, so that train's options can be repeated.
    /// </summary>
    public Option<string>? Groups { get; } = verb is ReduceCommand or CompareCommand
        ? null
        : verb.Text(
            "--groups", "COLUMN", "The column that says which rows belong together, which train's validation uses.");

    private readonly Option<string[]> _ignore =
        verb.Texts("--ignore", "COLUMN", "Columns to leave out, by name or number from 1.");
    private readonly Option<string[]> _categorical =
        verb.Texts("--categorical", "COLUMN", "Columns of categories, whatever they hold.");
    private readonly Option<MissingValues?> _missing = verb.Choice(
        "--missing", "What becomes of a missing value. Default: mean.",
        ("mean", MissingValues.Mean), ("drop", MissingValues.Drop), ("refuse", MissingValues.Refuse));
    private readonly Option<string[]> _marks = verb.Texts(
        "--missing-marks", "MARKS",
        "What marks a missing value besides an empty field. Default: ?, NA, null and the like.");
    private readonly Option<string[]> _keep =
        verb.Texts("--keep", "COLUMN", "Columns to fit on even if they count the rows.");
    private readonly Option<bool> _keepTotals =
        verb.Flag("--keep-totals", "Take totals and notes below the table for rows.");
    private readonly Option<bool> _keepSpellings =
        verb.Flag("--keep-spellings", "Do not merge Yes, yes and Yes. into one value.");
    private readonly Option<string> _sheet = verb.Text(
        "--sheet", "NAME", "A workbook's sheet, by name or number, or a zip's file. Default: the first table.");
    private readonly Option<char?> _delimiter = verb.Parsed<char?>(
        "--delimiter", "CHAR", "A character, tab or space. Default: detected.",
        expected: "one punctuation mark, tab or space", Delimiter);
    private readonly Option<Answer?> _header =
        verb.Either("--header", "Whether columns have names. Default: detected.", "yes", "no");
    private readonly Option<Answer?> _decimalComma =
        verb.Either("--decimal", "The mark. Default: detected.", "comma", "point");
    private readonly Option<Answer?> _dayFirst =
        verb.Either("--day-first", "Whether 01/02/2024 is in February. Default: the column decides.", "yes", "no");
    private readonly Option<string> _encoding = verb.Parsed<string>("--encoding", "NAME",
        "Such as windows-1250. Default: detected.", "a name such as utf-8 or windows-1252", KnownEncoding)!;
    private readonly Option<DataFormat?> _format = verb.Choice("--format", "The kind of file. Default: detected.",
        ("csv", DataFormat.Csv), ("libsvm", DataFormat.LibSvm), ("npy", DataFormat.Npy), ("arff", DataFormat.Arff),
        ("json", DataFormat.Json), ("excel", DataFormat.Excel), ("parquet", DataFormat.Parquet));

    public string Path(Call call) => Paths(call)[0];

    /// <summary>Only train takes more than one.</summary>
    public string[] Paths(Call call) => [.. call.Parsed.GetResult(_data)!.Tokens.Select(token => token.Value)];

    public TrainingFile OpenToFit(Call call, bool unsupervised, MpiJob? job = null)
    {
        TrainingFile file = OpenQuietly(call, job, options => options with { Unsupervised = unsupervised });
        call.Terminal.Warn(file.Warnings);
        return file;
    }

    /// <summary>Leaves the warnings to the caller, who knows whether it will read rows or typed columns.</summary>
    public TrainingFile OpenQuietly(Call call, MpiJob? job, Func<DataOptions, DataOptions> adjust)
    {
        DataOptions options = adjust(Options(call));
        if (job is not null)
            return job.OpenShards(Paths(call), options, call.Cancellation);
        return Paths(call) is ["-"]
            ? TrainingFile.FromStream(call.Terminal.OpenInput(), "standard input", options, call.Cancellation)
            : TrainingFile.OpenShards(Paths(call), options, call.Cancellation);
    }

    /// <summary>
    /// An imported model, made as wide as the LIBSVM file that it will score. A pipe cannot be read ahead.
    /// </summary>
    public Model Widened(Call call, Model model)
    {
        string path = Path(call);
        if (!LibSvm.CanWiden(model) || !CanBeReadTwice(path))
            return model;
        int? highestIndex = ScoringFile.HighestLibSvmIndex(path, Options(call), call.Cancellation);
        int? features = highestIndex + 1 - model.Schema!.IndexBase;
        return features > model.Features ? LibSvm.Widen(model, features.Value) : model;
    }

    /// <summary>Takes the options that the model was fitted with too, as long as they agree with it.</summary>
    public ScoringFile OpenToScore(Call call, Model model, bool withTargets)
    {
        DataOptions options = Options(call);
        DataTask? task = model switch { Classifier => DataTask.Classify, Regressor => DataTask.Regress, _ => null };
        call.RefuseIf(task is not null && options.Task != task, $"does not suit a {ModelFacts.Kind(model)}", Task);
        call.RefuseIf(model.Schema is null && options.Missing == MissingValues.Mean,
            "mean needs the training means, and this model was saved without them", _missing);
        options = options with
        {
            Task = withTargets ? task : null,
            ClassNames = (model as Classifier)?.ClassNames ?? [],
            Missing = model.Schema is null && !call.Has(_missing) ? MissingValues.Refuse : options.Missing,
        };
        return Open(call, Path(call), model.Schema ?? NumberedColumns(model), options);
    }

    /// <summary>Reads a second file of rows in the columns and units of the data.</summary>
    public Rows ReadCenters(Call call, string path, Schema schema)
    {
        DataOptions data = Options(call);
        using ScoringFile file = Open(call, path, schema, new() { Encoding = data.Encoding, Missing = data.Missing });
        Rows centers = file.ReadAll().Rows;
        call.Terminal.Warn(file.Warnings.Select(warning => $"{path}: {warning}"));
        return centers;
    }

    /// <summary>Reads a second file with the features and targets of <paramref name="data"/>.</summary>
    public TestRows ReadTestRows(Call call, string path, TrainingFile data, Schema schema)
    {
        using ScoringFile file = Open(call, path, schema, Options(call) with
        {
            Task = data.Task,
            ClassNames = data.ClassNames ?? [],
            Weights = null,
        });
        RowBatch rows = file.ReadAll();
        call.Terminal.Warn(file.Warnings.Select(warning => $"{path}: {warning}"));
        if (rows.Rows.Count == 0)
            throw new BadDataException($"{path}: no row has a target.");
        return new TestRows(rows, file.ClassNames ?? []);
    }

    /// <summary>A pipe or a device has no length.</summary>
    private static bool CanBeReadTwice(string path)
    {
        if (path == "-" || !System.IO.File.Exists(path))
            return false;
        var file = new FileInfo(path);
        return (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > 0 };
    }

    private static ScoringFile Open(Call call, string path, Schema schema, DataOptions options) => path == "-"
        ? ScoringFile.FromStream(call.Terminal.OpenInput(), "standard input", schema, options, call.Cancellation)
        : ScoringFile.Open(path, schema, options, call.Cancellation);

    /// <summary>
    /// For a model that a program saved without a schema: its features in order, and then any targets.
    /// </summary>
    private static Schema NumberedColumns(Model model)
    {
        int targets = model switch { Regressor regressor => regressor.Targets, Classifier => 1, _ => 0 };
        return new Schema(
            Enumerable.Range(1, model.Features + targets)
                .Select(i => i <= model.Features ? SchemaColumn.Numeric($"x{i}") : SchemaColumn.Target($"x{i}")),
            hasHeader: false);
    }

    /// <summary>One of the command's other options, which not every command has.</summary>
    private static OptionResult? Given(Call call, string name) =>
        call.Parsed.CommandResult.Children.OfType<OptionResult>()
            .FirstOrDefault(result => result.Option.Name == name && !result.Implicit);

    private static char? Delimiter(string text) => text switch
    {
        "tab" or "\\t" => '\t',
        "space" => ' ',
        "\"" or "\r" or "\n" => null,
        [char mark] when char.IsAscii(mark) && !char.IsAsciiLetterOrDigit(mark) => mark,
        _ => null,
    };

    private static string? KnownEncoding(string name)
    {
        try
        {
            _ = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
            return name;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private DataOptions Options(Call call)
    {
        call.RefuseIf(call.Get(_format) is DataFormat.LibSvm or DataFormat.Npy,
            "applies only to delimited text", _delimiter, _header, _decimalComma);
        call.RefuseIf(call.Get(_format) is not (null or DataFormat.Csv), "applies only to delimited text", _delimiter);
        return new DataOptions
        {
            Targets = call.Get(Target) ?? [],
            Task = call.Get(Task),
            Ignore = call.Get(_ignore) ?? [],
            Categorical = call.Get(_categorical) ?? [],
            Weights = call.Get(Weights),
            Missing = call.Get(_missing) ?? MissingValues.Mean,
            FillsGaps = call.Get(_missing) == MissingValues.Mean,
            Groups = Groups is null ? null : call.Get(Groups),
            MissingMarks = call.Has(_marks) ? call.Get(_marks) : null,
            Keep = call.Get(_keep) ?? [],
            KeepTotals = call.Has(_keepTotals),
            KeepSpellings = call.Has(_keepSpellings),
            Sheet = call.Get(_sheet),
            Delimiter = call.Get(_delimiter),
            Header = call.Get(_header)?.Yes,
            DecimalComma = call.Get(_decimalComma)?.Yes,
            DayFirst = call.Get(_dayFirst)?.Yes,
            Encoding = call.Get(_encoding),
            Streams = Given(call, "--stream") is not null,
            Threads = Given(call, "--threads")?.GetValueOrDefault<int?>() ?? 0,
            Format = call.Get(_format),
        };
    }
}
