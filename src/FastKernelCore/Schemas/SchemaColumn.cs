using System.Globalization;

namespace FastKernelCore;

/// <summary>One column of the data that a model was trained on. Immutable; only the factories allocate.</summary>
public sealed class SchemaColumn
{
    /// <summary>In a compact row, a category that training never saw.</summary>
    internal const double NewLevel = -1;

    internal static readonly string[] MissingMarks = ["", "?", "NA", "N/A", "#N/A", "NaN", "null"];
    private readonly SchemaNames? _categoryIndex;
    private SpellingIndex? _spellings;

    internal SchemaColumn(string name, SchemaRole role, string[] categories, double[] means, Notation? notation = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        bool hasMeanPerFeature = role switch
        {
            SchemaRole.Text => categories.Length > 0 && means.Length == categories.Length,
            SchemaRole.Numeric => categories.Length == 0 && means.Length == 1,
            _ => categories.Length == 0 && means.Length == 0,
        };
        if (!hasMeanPerFeature || !Array.TrueForAll(means, double.IsFinite))
        {
            throw new ArgumentException(
                $"Column '{name}' needs one finite mean for each of its features.", nameof(means));
        }
        Name = name;
        Role = role;
        Notation = notation ?? (role == SchemaRole.Numeric ? Notation.PlainNumbers : Notation.Plain);
        Categories = categories.Length == 0 ? [] : categories.AsReadOnly();
        Means = means;
        _categoryIndex = role == SchemaRole.Text ? new SchemaNames(categories, nameof(categories)) : null;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>What the model does with the column.</summary>
    public SchemaRole Role { get; }

    /// <summary>A text column's categories, in the order of its features; otherwise empty.</summary>
    public IReadOnlyList<string> Categories { get; }

    /// <summary>The training mean of each of the column's features, which stands in for a missing value.</summary>
    public ReadOnlyMemory<double> Means { get; }

    /// <summary>The number of features that the column gives.</summary>
    public int Features => Means.Length;

    internal Notation Notation { get; }

    /// <summary>Whether the column may be absent when scoring, as it is one that release 1.1.0 left out.</summary>
    internal bool IsOptional { get; init; }

    /// <summary>Whether the column holds points in time, as Unix seconds.</summary>
    internal bool IsTime => Notation.Time is not (TimeNotation.None or TimeNotation.Duration);

    /// <summary>A table gives its durations as plain numbers, so a column without a unit may hold them.</summary>
    private bool TakesSeconds => !IsTime && Notation.Unit is "" or "s";

    /// <summary>The lowest version of the model file that holds this column.</summary>
    internal int LowestFormat => IsOptional ? 3 : Notation.LowestFormat;

    /// <summary>A numeric column with its training mean.</summary>
    /// <exception cref="ArgumentException">The name is empty, or the mean is not finite.</exception>
    public static SchemaColumn Numeric(string name, double mean = 0) => new(name, SchemaRole.Numeric, [], [mean]);

    /// <summary>A text column with its categories, and the share of the training rows in each.</summary>
    /// <exception cref="ArgumentException">
    /// The name is empty, a category repeats, or the shares do not match.
    /// </exception>
    public static SchemaColumn Text(string name, IEnumerable<string> categories, IEnumerable<double> shares) =>
        new(name, SchemaRole.Text, [.. categories], [.. shares]);

    /// <summary>A label or regression target.</summary>
    /// <exception cref="ArgumentException">The name is empty.</exception>
    public static SchemaColumn Target(string name) => new(name, SchemaRole.Target, [], []);

    /// <summary>A column that is left out.</summary>
    /// <exception cref="ArgumentException">The name is empty.</exception>
    public static SchemaColumn Ignored(string name) => new(name, SchemaRole.Ignored, [], []);

    /// <summary>
    /// Whether trimmed <paramref name="text"/> marks a missing value: empty, ?, NA, N/A, #N/A, NaN or null.
    /// </summary>
    /// <remarks>Letter case does not matter, except that Na and Nan are ordinary words.</remarks>
    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        foreach (string mark in MissingMarks)
        {
            if (text.Equals(mark, StringComparison.OrdinalIgnoreCase))
                return text is not ("Na" or "Nan");
        }
        return false;
    }

    /// <summary>The place of a category, as written or else in another letter case; −1 if never seen.</summary>
    /// <remarks>
    /// A column that was learned from a file also knows other spellings, such as 1.0 for 1.
    /// The first search for one allocates.
    /// </remarks>
    public int IndexOf(ReadOnlySpan<char> category)
    {
        if (_categoryIndex is null)
            return -1;
        if (!Notation.AnySpelling)
            return _categoryIndex.IndexOf(category);
        int index = _categoryIndex.IndexAsWritten(category);
        if (index >= 0)
            return index;
        _spellings ??= new SpellingIndex(Categories);
        return _spellings.IndexOf(category);
    }

    /// <summary>A record's value as it stands in a compact row; infinity if it does not suit the column.</summary>
    /// <param name="value">The value.</param>
    /// <param name="name">What the record calls the column, which may give a unit.</param>
    internal double Encode<TValue>(TValue value, string name)
    {
        if (value is double.NaN or float.NaN)
            return double.NaN;
        if (Role == SchemaRole.Numeric && value is double number && double.IsFinite(number))
            return Notation.IsGap(number) ? double.NaN : number;
        if (Role == SchemaRole.Numeric && SecondsOf(value) is double seconds)
            return seconds;
        return Encode(WrittenCell.Of(TextOf(value) ?? ""), Notation, name);
    }

    /// <summary>The same for a cell of a file, a table or a record, in the notation that holds for it.</summary>
    internal double Encode(in WrittenCell cell, Notation notation, string name)
    {
        if (Role != SchemaRole.Text)
            return NumberOf(cell, notation, name);
        return notation.IsGap(cell) ? double.NaN : IndexOf(cell.Text);
    }

    /// <summary>A cell of a column of numbers: NaN for a gap, and infinity if it is no number.</summary>
    internal static double NumberOf(in WrittenCell cell, Notation notation, string name)
    {
        if (notation.IsGap(cell))
            return double.NaN;
        double value = notation.ValueOf(cell, name);
        return double.IsNaN(value) ? double.PositiveInfinity : value;
    }

    /// <summary>Says why <paramref name="value"/> does not suit the column.</summary>
    internal string Refusal<TValue>(TValue value)
    {
        string need = Notation switch
        {
            { Time: TimeNotation.Duration } => "a duration such as 1:30:00",
            { Time: not TimeNotation.None } => "a date such as 2024-12-31",
            { Unit: "" } => "a finite number",
            _ => $"a finite number in '{Notation.Unit}'",
        };
        return $"Column '{Name}' needs {need}, but is '{TextOf(value)?.Trim()}'.";
    }

    /// <summary>Writes the column's features, from its value in a compact row, at the start of a span.</summary>
    internal void Widen(double cell, Span<double> features, bool keepsGaps)
    {
        features = features[..Features];
        if (double.IsNaN(cell) && keepsGaps)
        {
            features.Fill(double.NaN);
        }
        else if (double.IsNaN(cell))
        {
            Means.Span.CopyTo(features);
        }
        else if (Role == SchemaRole.Numeric)
        {
            features[0] = cell;
        }
        else
        {
            features.Clear();
            if (IsLevel(cell))
                features[(int)cell] = 1;
        }
    }

    /// <summary>Whether a value of a compact row is the place of a known category.</summary>
    internal bool IsLevel(double cell) => cell >= 0 && cell < Features && double.IsInteger(cell);

    private static string? TextOf<TValue>(TValue value) => value switch
    {
        float single => ((double)single).ToString(CultureInfo.InvariantCulture),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => value?.ToString(),
    };

    /// <summary>
    /// A DateTime counts as its clock shows it, whatever its kind, so the machine's zone plays no part.
    /// </summary>
    private double? SecondsOf<TValue>(TValue value) => value switch
    {
        DateTime date when IsTime => (date - DateTime.UnixEpoch).TotalSeconds,
        DateOnly day when IsTime => (day.ToDateTime(default) - DateTime.UnixEpoch).TotalSeconds,
        DateTimeOffset date when IsTime => (date - DateTimeOffset.UnixEpoch).TotalSeconds,
        TimeSpan span when TakesSeconds => span.TotalSeconds,
        TimeOnly clock when TakesSeconds => clock.ToTimeSpan().TotalSeconds,
        _ => null,
    };
}
