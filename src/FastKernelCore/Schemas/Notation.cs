using System.Globalization;

namespace FastKernelCore;

/// <summary>How a column's values are written: what training learned or was told, and scoring must go by.</summary>
internal sealed record Notation
{
    public static readonly Notation Plain = new();

    public static readonly Notation PlainNumbers = new() { HoldsNumbers = true };

    /// <summary>These could be categories, so they are gaps only among numbers.</summary>
    private static readonly string[] MarksAmongNumbers =
    [
        "-", "--", "---", "–", "—", "−", ".", "..", "...", "\\N", "<NA>",
        "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#NV",
        "-nan", "n.a.", "n.a", "n/d", "n.d.", "none", "nil", "missing", "(null)", "undefined",
    ];

    private readonly double[] _numericMarks = [];

    /// <summary>The marks for a gap besides the empty field; null for the usual ones.</summary>
    public string[]? Marks
    {
        get;
        init
        {
            field = value;
            _numericMarks = [.. (value ?? []).Select(mark => Finite(mark)).OfType<double>()];
        }
    }

    /// <summary>The unit or currency that stands with the numbers; empty for none.</summary>
    public string Unit { get; init; } = "";

    /// <summary>
    /// Further marks for a gap, such as ** or Unknown, that training found among the numbers or dates.
    /// </summary>
    public string[] FoundMarks { get; init; } = [];

    /// <summary>Whether K, M and B multiply a number, as in $490K beside $5.7M.</summary>
    public bool HasMagnitudes { get; init; }

    /// <summary>Whether the numbers are fractions, so that 12% is 0.12.</summary>
    public bool HoldsFractions { get; init; }

    /// <summary>Whether the column is known to hold numbers.</summary>
    public bool HoldsNumbers { get; init; }

    /// <summary>Whether a category is also found by another of its spellings.</summary>
    public bool AnySpelling { get; init; }

    /// <summary>Whether the training data itself had several spellings of a category.</summary>
    public bool Merged { get; init; }

    /// <summary>Every text that may mark a gap, in one of its letter cases.</summary>
    public IEnumerable<string> GapMarks =>
        [.. SchemaColumn.MissingMarks, .. Marks ?? [], .. FoundMarks, .. HoldsNumbers ? MarksAmongNumbers : []];

    public bool HasNumericMarks => _numericMarks.Length > 0;

    /// <summary>How dates or durations are written, if the column holds them.</summary>
    public TimeNotation Time { get; init; }

    /// <summary>The lowest version of the model file whose readers take the training data for what it is.</summary>
    public int LowestFormat => this switch
    {
        { Time: not TimeNotation.None } or { FoundMarks: not [] } or { HasMagnitudes: true } => 3,
        { Marks: not null } or { Unit.Length: > 0 } or { Merged: true } => 2,
        _ => 1,
    };

    public static double? Finite(ReadOnlySpan<char> text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    public bool IsGap(double number) => HasNumericMarks && Array.IndexOf(_numericMarks, number) >= 0;

    public bool IsGap(ReadOnlySpan<char> text)
    {
        bool isMark = Marks is null
            ? SchemaColumn.IsMissing(text)
            : text.IsEmpty || IsAmong(Marks, text, StringComparison.Ordinal);
        return isMark
            || (HoldsNumbers && IsGapAmongNumbers(text))
            || IsAmong(FoundMarks, text, StringComparison.OrdinalIgnoreCase);
    }

    public bool IsGap(in WrittenCell cell) => (!cell.IsWord && IsGap(cell.Number)) || IsGap(cell.Text);

    /// <summary>Whether <paramref name="text"/> marks a gap if the rest of its column is numbers.</summary>
    public bool IsGapAmongNumbers(ReadOnlySpan<char> text) => Marks is null
        ? IsAmong(MarksAmongNumbers, text, StringComparison.OrdinalIgnoreCase)
        : SchemaColumn.IsMissing(text);

    /// <summary>
    /// The number that a cell stands for, if it is no gap; NaN if it stands for none in this notation.
    /// </summary>
    /// <param name="cell">The cell.</param>
    /// <param name="columnName">May give a unit, as mass (kg) does.</param>
    public double ValueOf(in WrittenCell cell, string columnName)
    {
        if (!cell.IsWord || !HoldsNumbers)
            return cell.Number;
        if (Time != TimeNotation.None)
            return TimeText.Seconds(cell.Text, Time) ?? double.NaN;
        if (bool.TryParse(cell.Text, out bool truth))
            return truth ? 1 : 0;
        if (Amount.Split(OpenEnded.Strip(cell.Text, out int side)) is not Amount amount)
            return double.NaN;
        if (FactorOf(amount, columnName) is not decimal factor)
            return double.NaN;
        double value = Times(cell.Digits, factor);
        return double.IsFinite(value) ? OpenEnded.Beyond(value, side) : double.NaN;
    }

    /// <summary>Multiplies in decimal where it can, so that 63.7% is exactly the number that 0.637 reads as.</summary>
    private static double Times(double number, decimal factor)
    {
        bool fitsDecimal = Math.Abs(number) is > 1e-12 and < 1e15;
        return factor != 1 && fitsDecimal ? (double)((decimal)number * factor) : number * (double)factor;
    }

    /// <summary>What turns an amount into the column's unit; null if it is in another.</summary>
    private decimal? FactorOf(Amount amount, string columnName)
    {
        if (HoldsFractions && Unit is "" && amount.Unit is "%")
            return 0.01m;
        if (HasMagnitudes)
        {
            (string currency, decimal factor) = Amount.Magnitude(amount.Unit);
            if (currency is "" || currency == Unit)
                return factor;
        }
        bool fits = Unit is "" ? amount.IsNamedIn(columnName) : Amount.AreOneUnit(amount.Unit, Unit);
        return fits || amount.Unit is "" ? 1 : null;
    }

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
