using System.Globalization;

namespace FastKernelCore;

/// <summary>How a column's values are written: what training learned or was told, and scoring must go by.</summary>
internal sealed record Notation
{
    public static readonly Notation Plain = new(), PlainNumbers = new() { HoldsNumbers = true };

    /// <summary>These could be categories, so they are gaps only among numbers.</summary>
    private static readonly string[] MarksAmongNumbers =
    [
        "-", "--", "---", "–", "—", "−", ".", "..", "...", "\\N", "<NA>", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?",
        "#NULL!", "#NV", "-nan", "n.a.", "n.a", "n/d", "n.d.", "none", "nil", "missing", "(null)", "undefined",
    ];

    private readonly double[] _numericMarks = [];

    /// <summary>The marks for a gap besides the empty field; null for the usual ones.</summary>
    public string[]? Marks
    {
        get;
        init => (field, _numericMarks) = (value, [.. (value ?? []).Select(mark => Finite(mark)).OfType<double>()]);
    }

    /// <summary>The unit or currency that stands with the numbers; empty for none.</summary>
    public string Unit { get; init; } = "";

    /// <summary>Whether the column is known to hold numbers.</summary>
    public bool HoldsNumbers { get; init; }

    /// <summary>Whether a category is also found by another of its spellings.</summary>
    public bool AnySpelling { get; init; }

    /// <summary>Whether the training data itself had several spellings of a category.</summary>
    public bool Merged { get; init; }

    public bool HasNumericMarks => _numericMarks.Length > 0;

    /// <summary>How dates or durations are written, if the column holds them.</summary>
    public TimeNotation Time { get; init; }

    /// <summary>The lowest version of the model file whose readers take the training data for what it is.</summary>
    public int LowestFormat => this switch
    {
        { Time: not TimeNotation.None } => 3,
        { Marks: not null } or { Unit.Length: > 0 } or { Merged: true } => 2,
        _ => 1,
    };

    public static double? Finite(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    public bool IsGap(double number) => Array.IndexOf(_numericMarks, number) >= 0;

    public bool IsGap(ReadOnlySpan<char> text) =>
        (Marks is null ? SchemaColumn.IsMissing(text) : text.IsEmpty || IsAmong(Marks, text, StringComparison.Ordinal))
        || (HoldsNumbers && IsGapAmongNumbers(text));

    /// <summary>Whether <paramref name="text"/> marks a gap if the rest of its column is numbers.</summary>
    public bool IsGapAmongNumbers(ReadOnlySpan<char> text) =>
        Marks is null ? IsAmong(MarksAmongNumbers, text, StringComparison.OrdinalIgnoreCase) : SchemaColumn.IsMissing(text);

    /// <summary>
    /// The amount that <paramref name="text"/> holds, if it is in the column's unit or in none. True is 1, and false 0.
    /// </summary>
    public Amount? AmountOf(ReadOnlySpan<char> text, string columnName) =>
        bool.TryParse(text, out bool truth) ? new Amount(truth ? "1" : "0", "", false, false)
        : Amount.Split(text) is Amount amount
            && (amount.Unit is "" || (Unit is "" ? amount.IsNamedIn(columnName) : Amount.AreOneUnit(amount.Unit, Unit))) ? amount
        : null;

    private static bool IsAmong(string[] marks, ReadOnlySpan<char> text, StringComparison comparison)
    {
        foreach (string mark in marks)
        {
            if (text.Length == mark.Length && text.Equals(mark, comparison))
                return true;
        }
        return false;
    }
}
