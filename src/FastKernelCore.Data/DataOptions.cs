using System.Text;

namespace FastKernelCore.Data;

/// <summary>How to read a file. Whatever is left unset is worked out from the file.</summary>
/// <remarks>
/// A column is given by its name, in any letter case, or by its number counted from 1; commas separate several.
/// </remarks>
public sealed record DataOptions
{
    /// <summary>The target columns (<c>--target</c>); by default the last column, or at scoring the model's.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>
    /// Whether the fit needs no target. There is then none by default, a named one is still left out of the features
    /// and read, and rows that lack it are kept: with the label <c>?</c>, or the target NaN.
    /// </summary>
    public bool Unsupervised { get; init; }

    /// <summary>
    /// The task (<c>--task</c>); inferred by default. A <see cref="ScoringFile"/> reads targets only if it is set.
    /// </summary>
    public DataTask? Task { get; init; }

    /// <summary>For a <see cref="ScoringFile"/>: the model's class names, onto which labels are mapped.</summary>
    /// <remarks>
    /// A row's label is its class's place in this list. That is the model's own label if it was fitted on a file or on
    /// text; otherwise look the place up in <see cref="Classifier.Labels"/>.
    /// </remarks>
    public IReadOnlyList<string>? ClassNames { get; init; }

    /// <summary>Columns to leave out (<c>--ignore</c>).</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>Columns to train on as categories, whatever they hold (<c>--categorical</c>).</summary>
    public IReadOnlyList<string> Categorical { get; init; } = [];

    /// <summary>The column of training row weights (<c>--weights</c>).</summary>
    public string? Weights { get; init; }

    /// <summary>
    /// The column that says which training rows belong together (<c>--groups</c>). It is no feature; a hash of its
    /// values fills <see cref="RowBatch.Groups"/>. A <see cref="ScoringFile"/> takes no notice of this.
    /// </summary>
    public string? Groups { get; init; }

    /// <summary>Columns to train on even if they number the rows (<c>--keep</c>).</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>Whether totals, notes below the table and repeated headers are rows (<c>--keep-totals</c>).</summary>
    public bool KeepTotals { get; init; }

    /// <summary>Whether spellings such as Yes, yes and Yes. stay apart in training (<c>--keep-spellings</c>).</summary>
    public bool KeepSpellings { get; init; }

    /// <summary>
    /// The marks for a missing value, in place of the usual ones or the model's (<c>--missing-marks</c>). Commas
    /// separate several. An empty field is always missing.
    /// </summary>
    public IReadOnlyList<string>? MissingMarks { get; init; }

    /// <summary>A workbook's sheet, by name or number from 1, or a zip archive's file (<c>--sheet</c>).</summary>
    public string? Sheet { get; init; }

    /// <summary>What becomes of missing feature values (<c>--missing</c>).</summary>
    public MissingValues Missing { get; init; }

    /// <summary>
    /// The delimiter, an ASCII character (<c>--delimiter</c>). A space stands for any run of spaces and tabs.
    /// </summary>
    public char? Delimiter { get; init; }

    /// <summary>Whether the table starts with a line of column names (<c>--header</c>).</summary>
    public bool? Header { get; init; }

    /// <summary>
    /// Whether the decimal mark is a comma (<c>--decimal</c>). Once set, the other mark may group thousands.
    /// </summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether 01/02/2024 is in February (<c>--day-first</c>). By default the whole column decides.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>The name of the text encoding, such as <c>windows-1250</c> (<c>--encoding</c>).</summary>
    public string? Encoding { get; init; }

    /// <summary>The kind of file (<c>--format</c>).</summary>
    public DataFormat? Format { get; init; }

    /// <summary>The most threads that parse a whole file (<c>--threads</c>); 0, the default, for every core.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is negative.</exception>
    public int Threads
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value, nameof(Threads));
            field = value;
        }
    }

    /// <summary>Whether the user has asked for the mean, so that even a model that knows gaps gets none.</summary>
    internal bool FillsGaps { get; init; }

    /// <summary>Whether opening a training file must take flat memory, as its rows will be read in batches.</summary>
    internal bool Streams { get; init; }

    internal ColumnOptions ForColumns() => new()
    {
        Targets = Targets,
        Unsupervised = Unsupervised,
        Classify = Task is null ? null : Task == DataTask.Classify,
        Ignore = Ignore,
        Categorical = Categorical,
        Keep = Keep,
        Weights = Weights,
        Groups = Groups,
        KeepSpellings = KeepSpellings,
        Marks = FindMarks(),
        DayOrder = DayFirst switch { true => TimeNotation.DayFirst, false => TimeNotation.MonthFirst, _ => null },
        Gaps = Missing switch
        {
            MissingValues.Drop => GapRule.Drop,
            MissingValues.Refuse => GapRule.Refuse,
            _ => FillsGaps ? GapRule.Fill : GapRule.Keep,
        },
    };

    internal string[]? FindMarks() => MissingMarks?
        .SelectMany(marks => marks.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        .ToArray();

    internal Encoding? FindEncoding()
    {
        if (Encoding is not string name)
            return null;
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? System.Text.Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new BadDataException(
                $"DataOptions.Encoding {Encoding} is unknown; try a name such as utf-8 or windows-1252.", error);
        }
    }
}
