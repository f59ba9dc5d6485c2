using System.Text.Json;

namespace FastKernelCore;

/// <summary>How the columns of a model's data become its features. Immutable and safe on any thread.</summary>
public sealed class Schema
{
    // Feature names repeat a column's name for each category, so a small file could ask for gigabytes of them.
    private const int MaxRepeatedCharacters = 25_000_000;

    private readonly SchemaColumn[] _columns, _inputs;
    private readonly int[] _firstFeatureOfInput, _inputOfColumn;
    private readonly SchemaNames _index;
    private bool _keepsGaps;

    /// <summary>Describes data by all of its <paramref name="columns"/>, in the file's order. Allocates.</summary>
    /// <param name="columns">The columns; their features follow each other in this order.</param>
    /// <param name="hasHeader">Whether the names came from a header, rather than being made up.</param>
    /// <param name="indexBase">For LIBSVM data, the index of the first feature: 0 or 1.</param>
    /// <exception cref="ArgumentException">
    /// A name repeats, there is no feature, the base is not 0 or 1, or the text columns' names, counted once for each
    /// of their categories, pass 25 million characters.
    /// </exception>
    public Schema(IEnumerable<SchemaColumn> columns, bool hasHeader = true, int? indexBase = null)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (indexBase is not (null or 0 or 1))
            throw new ArgumentOutOfRangeException(nameof(indexBase), "The first LIBSVM index is 0 or 1.");
        _columns = [.. columns];
        _index = new SchemaNames(Array.ConvertAll(_columns, column => column?.Name!), nameof(columns));
        if (_columns.Sum(column => (long)column.Name.Length * column.Categories.Count) > MaxRepeatedCharacters)
        {
            throw new ArgumentException("The text columns' names, counted once per category, pass "
                + $"{MaxRepeatedCharacters} characters. Shorten them.");
        }
        _inputs = Array.FindAll(_columns, column => column.Features > 0);
        if (_inputs.Length == 0)
            throw new ArgumentException("At least one column must be a feature.", nameof(columns));
        _firstFeatureOfInput = new int[_inputs.Length];
        _inputOfColumn = new int[_columns.Length];
        Array.Fill(_inputOfColumn, -1);
        int input = 0;
        for (int i = 0; i < _columns.Length; i++)
        {
            if (_columns[i].Features == 0)
                continue;
            _inputOfColumn[i] = input;
            _firstFeatureOfInput[input] = Features;
            Features += _columns[i].Features;
            input++;
        }
        Columns = _columns.AsReadOnly();
        Targets = NamesOf(SchemaRole.Target).AsReadOnly();
        Ignored = NamesOf(SchemaRole.Ignored).AsReadOnly();
        HasHeader = hasHeader;
        IndexBase = indexBase;
    }

    /// <summary>Every column of the training data in its order: features, targets and those left out.</summary>
    public IReadOnlyList<SchemaColumn> Columns { get; }

    /// <summary>The number of values in an encoded row; for LIBSVM data, the width that was trained on.</summary>
    public int Features { get; }

    /// <summary>The name of each encoded feature: a numeric column's own, or <c>column=category</c>.</summary>
    /// <remarks>Allocates on first use.</remarks>
    public IReadOnlyList<string> FeatureNames => field ??= NameFeatures().AsReadOnly();

    /// <summary>The names of the target columns, in the order of the data.</summary>
    public IReadOnlyList<string> Targets { get; }

    /// <summary>The names of the columns that are left out.</summary>
    public IReadOnlyList<string> Ignored { get; }

    /// <summary>Whether the names came from a header. Without one, columns are named x1, x2, … in order.</summary>
    public bool HasHeader { get; }

    /// <summary>For LIBSVM data, the index of the first feature (0 or 1); otherwise <see langword="null"/>.</summary>
    public int? IndexBase { get; }

    /// <summary>The lowest version of the model file that holds this schema.</summary>
    internal int LowestFormat => Math.Max(KeepsGaps ? 3 : 1, _columns.Max(column => column.LowestFormat));

    /// <summary>The feature columns, in their order. A compact row has one value for each.</summary>
    internal IReadOnlyList<SchemaColumn> Inputs => _inputs;

    /// <summary>
    /// Whether its files are split by today's rules and lose their rows of totals. Those of a schema from release
    /// 1.0.0, or from a program, are split as that release did it, and keep their totals.
    /// </summary>
    internal bool TidiesFiles { get; init; }

    /// <summary>
    /// Whether a gap is NaN in an encoded row, for a model that knows gaps, rather than the training mean.
    /// </summary>
    internal bool KeepsGaps { get => _keepsGaps; init => _keepsGaps = value; }

    /// <summary>
    /// The place of a name in <see cref="Columns"/>, as written or else in another letter case; −1 if absent.
    /// </summary>
    /// <remarks>Allocates nothing.</remarks>
    public int IndexOf(ReadOnlySpan<char> name) => _index.IndexOf(name);

    /// <summary>Whether <paramref name="other"/> has features of the same names, in the same order.</summary>
    /// <remarks>Means, targets and the columns left out may differ. Allocates a few bytes.</remarks>
    /// <exception cref="ArgumentNullException"><paramref name="other"/> is null.</exception>
    public bool HasSameFeatures(Schema other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return FeatureNames.SequenceEqual(other.FeatureNames, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Encodes one record, given by column name in any order and letter case, as a row of features.</summary>
    /// <typeparam name="TValue">
    /// Text, a number, a Boolean, a date, a duration, a <see cref="JsonElement"/>, or <see cref="object"/> for a mix.
    /// </typeparam>
    /// <param name="record">
    /// The values; other columns are skipped. Null, NaN and missing marks are gaps: NaN for a model that knows gaps,
    /// and otherwise the training mean.
    /// </param>
    /// <param name="features">Receives the <see cref="Features"/> values.</param>
    /// <returns>
    /// The names of the text columns whose category was never seen in training, so that their features are all 0;
    /// and of the absent columns that the model can do without.
    /// </returns>
    /// <remarks>
    /// The units, marks for a gap and spellings of the training file hold here too; the decimal mark is a point.
    /// Allocates a little; a caller that has a row of numbers in order can score it without this.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// A feature column is absent or given twice, a numeric one is not a finite number, or the span has the wrong
    /// length.
    /// </exception>
    public IReadOnlyList<string> Encode<TValue>(
        IEnumerable<KeyValuePair<string, TValue>> record, Span<double> features)
    {
        Guard.Length(features.Length, Features, nameof(features));
        return Encode(record, features, wide: true);
    }

    /// <summary>Encodes one record as a compact row, with one value for each of the <see cref="Inputs"/>.</summary>
    internal IReadOnlyList<string> EncodeCompact<TValue>(
        IEnumerable<KeyValuePair<string, TValue>> record, Span<double> compact)
    {
        Guard.Length(compact.Length, _inputs.Length, nameof(compact));
        return Encode(record, compact, wide: false);
    }

    /// <summary>The place of a name in <see cref="Inputs"/>; −1 if it is no feature column.</summary>
    internal int InputOf(ReadOnlySpan<char> name) => IndexOf(name) is >= 0 and int place ? _inputOfColumn[place] : -1;

    /// <summary>Where the features of one of the <see cref="Inputs"/> start in a wide row.</summary>
    internal int FirstFeatureOf(int input) => _firstFeatureOfInput[input];

    /// <summary>Turns a compact row into the row of <see cref="Features"/> values. Allocates nothing.</summary>
    internal void Widen(ReadOnlySpan<double> compact, Span<double> wide)
    {
        Guard.Length(compact.Length, _inputs.Length, nameof(compact));
        Guard.Length(wide.Length, Features, nameof(wide));
        for (int i = 0; i < _inputs.Length; i++)
            _inputs[i].Widen(compact[i], wide[_firstFeatureOfInput[i]..], KeepsGaps);
    }

    /// <summary>The same columns, for a model that knows gaps or for one that does not.</summary>
    internal Schema WithGaps(bool kept)
    {
        var copy = (Schema)MemberwiseClone();
        copy._keepsGaps = kept;
        return copy;
    }

    internal string ToJson() => SchemaJson.Write(this);

    /// <exception cref="InvalidDataException">The text is not a schema.</exception>
    internal static Schema FromJson(string json) => SchemaJson.Read(json);

    private string[] Encode<TValue>(
        IEnumerable<KeyValuePair<string, TValue>> record, Span<double> row, bool wide)
    {
        ArgumentNullException.ThrowIfNull(record);

        // No cell encodes as infinity, so it marks the columns that the record has not given yet.
        row.Fill(double.PositiveInfinity);
        List<string>? unseenOrAbsent = null;
        foreach ((string name, TValue value) in record)
        {
            int input = InputOf(name);
            if (input < 0)
                continue;
            SchemaColumn column = _inputs[input];
            if (IsGiven(input, row, wide))
                throw new ArgumentException($"The record has the column '{column.Name}' twice.", nameof(record));
            double cell = column.Encode(value, name);
            if (double.IsInfinity(cell))
                throw new ArgumentException(column.Refusal(value), nameof(record));
            if (column.Role == SchemaRole.Text && cell == SchemaColumn.NewLevel)
            {
                unseenOrAbsent ??= [];
                unseenOrAbsent.Add(column.Name);
            }
            Put(input, cell, row, wide);
        }
        bool isComplete = !row.Contains(double.PositiveInfinity);
        if (isComplete && unseenOrAbsent is null)
            return [];

        List<SchemaColumn> absent = FillAbsent(row, wide);
        string[] required = [.. absent.Where(column => !column.IsOptional).Select(column => column.Name)];
        if (required.Length > 0)
            throw new ArgumentException($"The record lacks '{string.Join("', '", required)}'.", nameof(record));
        return [.. unseenOrAbsent ?? [], .. absent.Select(column => column.Name)];
    }

    /// <summary>Makes gaps of the columns that a record has not given, and returns those.</summary>
    private List<SchemaColumn> FillAbsent(Span<double> row, bool wide)
    {
        List<SchemaColumn> absent = [];
        for (int input = 0; input < _inputs.Length; input++)
        {
            if (IsGiven(input, row, wide))
                continue;
            Put(input, double.NaN, row, wide);
            absent.Add(_inputs[input]);
        }
        return absent;
    }

    private bool IsGiven(int input, ReadOnlySpan<double> row, bool wide) =>
        !double.IsInfinity(row[wide ? _firstFeatureOfInput[input] : input]);

    private void Put(int input, double cell, Span<double> row, bool wide)
    {
        if (wide)
            _inputs[input].Widen(cell, row[_firstFeatureOfInput[input]..], KeepsGaps);
        else
            row[input] = cell;
    }

    private List<string> NameFeatures()
    {
        List<string> names = new(Features);
        foreach (SchemaColumn column in _inputs)
        {
            if (column.Role == SchemaRole.Numeric)
                names.Add(column.Name);
            foreach (string category in column.Categories)
                names.Add($"{column.Name}={category}");
        }
        return names;
    }

    private string[] NamesOf(SchemaRole role) =>
        [.. _columns.Where(column => column.Role == role).Select(column => column.Name)];
}
