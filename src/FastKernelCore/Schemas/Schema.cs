using System.Globalization;
using System.Text.Json;

namespace FastKernelCore;

/// <summary>How the columns of a model's data become its features. Immutable and safe on any thread.</summary>
public sealed class Schema
{
    // Feature names repeat a column's name for each category, so a small file could ask for gigabytes of them.
    private const int MostRepeatedCharacters = 25_000_000;

    private readonly SchemaColumn[] _columns;
    private readonly int[] _firstFeature;
    private readonly SchemaNames _index;

    /// <summary>Describes data by all of its <paramref name="columns"/>, in the order of the file. Allocates.</summary>
    /// <param name="columns">The columns; their features follow each other in this order.</param>
    /// <param name="hasHeader">Whether the names came from a header, rather than being made up.</param>
    /// <param name="indexBase">For LIBSVM data, the index of the first feature: 0 or 1.</param>
    /// <exception cref="ArgumentException">
    /// A name repeats, there is no feature, the base is not 0 or 1, or the text columns' names, counted once for each of their
    /// categories, pass 25 million characters.
    /// </exception>
    public Schema(IEnumerable<SchemaColumn> columns, bool hasHeader = true, int? indexBase = null)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (indexBase is not (null or 0 or 1))
            throw new ArgumentOutOfRangeException(nameof(indexBase), "The first LIBSVM index is 0 or 1.");
        _columns = [.. columns];
        _index = new SchemaNames(Array.ConvertAll(_columns, column => column?.Name!), nameof(columns));
        if (_columns.Sum(column => (long)column.Name.Length * column.Categories.Count) > MostRepeatedCharacters)
        {
            throw new ArgumentException(
                $"The text columns' names, counted once per category, pass {MostRepeatedCharacters} characters. Shorten them.");
        }
        _firstFeature = new int[_columns.Length];
        List<string> features = new(_columns.Length);
        for (int i = 0; i < _firstFeature.Length; i++)
        {
            SchemaColumn column = _columns[i];
            _firstFeature[i] = features.Count;
            if (column.Role == SchemaRole.Numeric)
                features.Add(column.Name);
            for (int j = 0; j < column.Categories.Count; j++)
                features.Add($"{column.Name}={column.Categories[j]}");
        }
        if (features.Count == 0)
            throw new ArgumentException("At least one column must be a feature.", nameof(columns));
        Columns = _columns.AsReadOnly();
        FeatureNames = features.AsReadOnly();
        Targets = NamesOf(SchemaRole.Target).AsReadOnly();
        Ignored = NamesOf(SchemaRole.Ignored).AsReadOnly();
        HasHeader = hasHeader;
        IndexBase = indexBase;
    }

    /// <summary>Every column of the training data in its order: features, targets and those left out.</summary>
    public IReadOnlyList<SchemaColumn> Columns { get; }

    /// <summary>The number of values in an encoded row; for LIBSVM data, the width that was trained on.</summary>
    public int Features => FeatureNames.Count;

    /// <summary>The name of each encoded feature: a numeric column's own, or <c>column=category</c>.</summary>
    public IReadOnlyList<string> FeatureNames { get; }

    /// <summary>The names of the target columns, in the order of the data.</summary>
    public IReadOnlyList<string> Targets { get; }

    /// <summary>The names of the columns that are left out.</summary>
    public IReadOnlyList<string> Ignored { get; }

    /// <summary>Whether the names came from a header. Without one, columns are named x1, x2, … by their place.</summary>
    public bool HasHeader { get; }

    /// <summary>For LIBSVM data, the index of the first feature (0 or 1); otherwise <see langword="null"/>.</summary>
    public int? IndexBase { get; }

    /// <summary>The lowest version of the model file that holds this schema.</summary>
    internal int LowestFormat => Array.Exists(_columns, column => column.Notation.IsEssential) ? 2 : 1;

    /// <summary>
    /// Whether its files are split and tidied by today's rules. Those of a schema from release 1.0.0, or from a program, are
    /// split as that release did it, and keep their totals.
    /// </summary>
    internal bool TidiesFiles { get; init; }

    /// <summary>Whether a gap is NaN in an encoded row, for a model that knows gaps, rather than the training mean.</summary>
    internal bool KeepsGaps { get; init; }

    /// <summary>The place of a name in <see cref="Columns"/>, as written or else in another letter case; −1 if absent.</summary>
    /// <remarks>Allocates nothing.</remarks>
    public int IndexOf(ReadOnlySpan<char> name) => _index.IndexOf(name);

    /// <summary>Whether <paramref name="other"/> has the same features with the same names, in the same order.</summary>
    /// <remarks>Means, targets and the columns left out may differ. Allocates a few bytes.</remarks>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    public bool HasSameFeatures(Schema other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return FeatureNames.SequenceEqual(other.FeatureNames, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Encodes one record, given by column name in any order and letter case, as a row of features.</summary>
    /// <typeparam name="TValue">
    /// Text, a number, a Boolean, a <see cref="JsonElement"/>, or <see cref="object"/> for a mix.
    /// </typeparam>
    /// <param name="record">The values. Null, NaN and missing marks take the training mean; other columns are skipped.</param>
    /// <param name="features">Receives the <see cref="Features"/> values.</param>
    /// <returns>The names of the text columns whose category was never seen in training; their features are all 0.</returns>
    /// <remarks>
    /// The units, marks for a gap and spellings of the training file hold here too; the decimal mark is a point.
    /// Allocates a little; a caller that has a row of numbers in order can score it without this.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// A feature column is absent or given twice, a numeric one is not a finite number, or the span has the wrong length.
    /// </exception>
    public IReadOnlyList<string> Encode<TValue>(IEnumerable<KeyValuePair<string, TValue>> record, Span<double> features)
    {
        ArgumentNullException.ThrowIfNull(record);
        Guard.Length(features.Length, Features, nameof(features));
        features.Fill(double.NaN);
        List<string>? unseen = null;
        foreach ((string name, TValue value) in record)
        {
            int place = IndexOf(name);
            if (place < 0 || _columns[place].Features == 0)
                continue;
            SchemaColumn column = _columns[place];
            Span<double> own = features.Slice(_firstFeature[place], column.Features);
            if (!double.IsNaN(own[0]))
                throw new ArgumentException($"The record has the column '{column.Name}' twice.", nameof(record));
            if (column.Role == SchemaRole.Numeric && value is double number && double.IsFinite(number))
            {
                own[0] = column.Notation.IsGap(number) ? column.Means.Span[0] : number;
                continue;
            }
            ReadOnlySpan<char> text = TextOf(value).AsSpan().Trim();
            Notation notation = column.Notation;
            if (value is double.NaN or float.NaN || notation.IsGap(text)
                || (notation.HasNumericMarks && Notation.Finite(text) is double mark && notation.IsGap(mark)))
            {
                column.Means.Span.CopyTo(own);
            }
            else if (column.Role == SchemaRole.Text)
            {
                own.Clear();
                if (column.IndexOf(text) is >= 0 and int category)
                    own[category] = 1;
                else
                    (unseen ??= []).Add(column.Name);
            }
            else
            {
                own[0] = Notation.Finite(text) ?? notation.AmountOf(text, name)?.WithPoint() ?? throw new ArgumentException(
                    $"Column '{column.Name}' needs a finite number{(notation.Unit is "" ? "" : $" in '{notation.Unit}'")}, "
                    + $"but is '{text}'.", nameof(record));
            }
        }
        if (features.Contains(double.NaN))
            throw new ArgumentException($"The record lacks {string.Join(", ", Absent(features))}.", nameof(record));
        return unseen ?? (IReadOnlyList<string>)[];
    }

    internal string ToJson() => SchemaJson.Write(this);

    /// <exception cref="InvalidDataException">The text is not a schema.</exception>
    internal static Schema FromJson(string json) => SchemaJson.Read(json);

    private static string? TextOf<TValue>(TValue value) => value switch
    {
        float single => ((double)single).ToString(CultureInfo.InvariantCulture),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => value?.ToString(),
    };

    private List<string> Absent(ReadOnlySpan<double> features)
    {
        List<string> absent = [];
        for (int i = 0; i < _columns.Length; i++)
        {
            if (_columns[i].Features > 0 && double.IsNaN(features[_firstFeature[i]]))
                absent.Add($"'{_columns[i].Name}'");
        }
        return absent;
    }

    private string[] NamesOf(SchemaRole role) =>
        [.. _columns.Where(column => column.Role == role).Select(column => column.Name)];
}
