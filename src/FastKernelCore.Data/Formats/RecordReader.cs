using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace FastKernelCore.Data;

/// <summary>One pass over the rows of a file of any format, each field as a number and, on demand, as text.</summary>
/// <param name="decimalComma">The decimal mark of numbers that are stored as text, if the user has given it.</param>
internal abstract class RecordReader(bool? decimalComma = null) : IDisposable
{
    private char[] _characters = new char[64];
    private bool _metComma, _metPoint;
    private string? _ambiguousPoint;

    /// <summary>The current row, with NaN for each field that is missing or not a number.</summary>
    public abstract ReadOnlySpan<double> Numbers { get; }

    /// <summary>Where the current row stands, counted from 1.</summary>
    public abstract long Line { get; }

    /// <summary>The columns of the current row that may not be 0, ascending; null if the format does not say.</summary>
    public virtual List<int>? Filled => null;

    /// <summary>Whether numbers have shown a decimal mark that the first rows left open.</summary>
    public bool HasMetMarks => _metComma || _metPoint || _ambiguousPoint is not null;

    /// <summary>A text such as 1.234 that was read with a decimal point, though all others prove a comma.</summary>
    public string? AmbiguousNumber => _metComma && !_metPoint ? _ambiguousPoint : null;

    protected bool GuessedCodePage { get; set; }

    /// <summary>UTF-8, or else Windows-1252. Returns the length, which is at most that of the bytes.</summary>
    public static int Decode(ReadOnlySpan<byte> bytes, Span<char> text, out bool guessed)
    {
        OperationStatus status = Utf8.ToUtf16(bytes, text, out _, out int length, replaceInvalidSequences: false);
        guessed = status != OperationStatus.Done;
        return guessed ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetChars(bytes, text) : length;
    }

    public static string TextOf(ReadOnlySpan<byte> bytes)
    {
        char[] text = new char[bytes.Length];
        return new string(text, 0, Decode(bytes, text, out _));
    }

    public abstract bool Read();

    /// <summary>A field of the current row, trimmed; valid until the next call.</summary>
    public virtual ReadOnlySpan<char> Text(int column)
    {
        (Numbers[column] + 0.0).TryFormat(_characters, out int length, provider: CultureInfo.InvariantCulture);
        return _characters.AsSpan(0, length);
    }

    /// <summary>A field's bytes, for a quick match with an earlier text; empty if they need unquoting.</summary>
    public virtual ReadOnlySpan<byte> Raw(int column) => [];

    /// <summary>A number as a person wrote it in this file; NaN if it is none, or is ambiguous.</summary>
    public virtual double Parse(ReadOnlySpan<char> text)
    {
        if (decimalComma is bool comma)
            return WrittenNumber.Parse(text, comma);
        double value = WrittenNumber.Parse(text);
        if (double.IsNaN(value) || !text.ContainsAny('.', ','))
            return value;
        bool? provesComma = WrittenNumber.ProvesComma(text);
        if (provesComma == true)
            _metComma = true;
        else if (provesComma == false)
            _metPoint = true;
        else if (!text.Contains(','))
            _ambiguousPoint ??= text.ToString();
        else if (_metComma || !_metPoint)
            return double.NaN; // The comma in 1,234 is known to group only where all numbers so far prove a point.
        return value;
    }

    /// <summary>Adds what the pass has met so far that the user should know of.</summary>
    public virtual void Report(List<string> warnings)
    {
        if (GuessedCodePage)
        {
            warnings.Add(
                "The text is not UTF-8 and was read as Windows-1252; DataOptions.Encoding names another encoding.");
        }
    }

    public virtual void Dispose()
    {
    }

    /// <summary>Whether a field is surely no number, not even inf. This saves a slower look at its text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static bool IsWord(ReadOnlySpan<byte> field)
    {
        for (int i = 0; i < field.Length; i++)
        {
            char c = (char)field[i];
            if (c is 'i' or 'I')
                return field[(i + 1)..] is not [(byte)'n' or (byte)'N', (byte)'f' or (byte)'F', ..];
            bool joinsDigits = c == '-' && i > 0 && char.IsAsciiDigit((char)field[i - 1]);
            if (joinsDigits || c is '/' or '$' or '%' or (>= ':' and <= '~' and not ('e' or 'E')))
                return true;
        }
        return field.IsEmpty;
    }

    /// <summary>Decodes field by field, so that a code page shows itself without a pass of its own.</summary>
    protected Span<char> Decode(ReadOnlySpan<byte> bytes)
    {
        if (_characters.Length < bytes.Length)
            _characters = new char[2 * bytes.Length];
        int length = Decode(bytes, _characters, out bool guessed);
        GuessedCodePage |= guessed;
        return _characters.AsSpan(0, length);
    }
}
