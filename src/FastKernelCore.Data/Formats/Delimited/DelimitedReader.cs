using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Reads delimited text. A plain number is parsed as its field is found, in one walk over its bytes.</summary>
/// <param name="input">The file.</param>
/// <param name="dialect">How it is written.</param>
/// <param name="from">The byte at which the first line starts. Lines are counted from there.</param>
/// <param name="until">No line that starts at this byte or later is read.</param>
internal sealed class DelimitedReader(Input input, Dialect dialect, long from = 0, long until = long.MaxValue)
    : RecordReader
{
    private readonly LineReader _lines = new(input, from);
    private readonly byte _delimiter = (byte)dialect.Delimiter;
    private readonly byte _mark = (byte)(dialect.DecimalComma == true ? ',' : '.');
    private double[] _numbers = new double[16];
    private Field[] _fields = new Field[16];
    private long _emptyRows, _commentedRows;
    private string? _takenAsGrouped;

    /// <summary>The fields on the current line, with any empty ones at its end.</summary>
    public int Count { get; private set; }

    public LineReader Lines => _lines;

    public ReadOnlySpan<byte> Bytes => _lines.Current;

    public override ReadOnlySpan<double> Numbers => _numbers.AsSpan(0, dialect.Width == 0 ? Count : dialect.Width);

    public override long Line => _lines.Number;

    /// <summary>Whether the line starts with # and a space. A bare # may start a value, such as #N/A.</summary>
    public bool IsComment => _lines.Current is [(byte)'#'] or [(byte)'#', (byte)' ' or (byte)'#', ..];

    /// <summary>Whether the line is surely no comment, and not empty.</summary>
    private bool StartsWithValue =>
        !double.IsNaN(_numbers[0]) || (_fields[0].End > 0 && char.IsAsciiLetter((char)_lines.Current[0]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read()
    {
        while (_lines.Position < until && _lines.Read())
        {
            if (_lines.Number < dialect.FirstLine)
                continue;
            Split();
            if ((Count == dialect.Width && StartsWithValue) || IsRow())
                return true;
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<char> Text(int column)
    {
        Field field = _fields[column];
        if (field.Start == field.End)
            return [];
        Span<char> text = Decode(_lines.Current[field.Start..field.End]);
        if (field.Quote != 0 && text.Contains((char)field.Quote))
            text = Unescape(text, (char)field.Quote);

        // Byte-order marks and zero-width spaces come with pasted text; Ctrl-Z ends old DOS files.
        return ((ReadOnlySpan<char>)text).Trim("\uFEFF\u200B\u001A").Trim();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<byte> Raw(int column)
    {
        Field field = _fields[column];
        ReadOnlySpan<byte> bytes = _lines.Current[field.Start..field.End];
        return field.Quote != 0 && bytes.Contains(field.Quote) ? [] : bytes;
    }

    public override double Parse(ReadOnlySpan<char> text)
    {
        if (dialect.DecimalComma is not bool comma)
            return base.Parse(text);
        if (!dialect.Grouped && WrittenNumber.IsAmbiguous(text) && !text.Contains((char)_mark))
        {
            if (!dialect.MarkIsProved)
                return double.NaN;
            _takenAsGrouped ??= text.ToString();
        }
        return WrittenNumber.Parse(text, comma);
    }

    /// <summary>Takes over what the reader of a later part has to report.</summary>
    public void Absorb(DelimitedReader later)
    {
        GuessedCodePage |= later.GuessedCodePage;
        _takenAsGrouped ??= later._takenAsGrouped;
        _emptyRows += later._emptyRows;
        _commentedRows += later._commentedRows;
    }

    public override void Report(List<string> warnings)
    {
        base.Report(warnings);
        if (_takenAsGrouped is not null)
        {
            string mark = _mark == ',' ? "comma" : "point";
            warnings.Add($"The mark in {Wording.Quote(_takenAsGrouped)} was read as grouping thousands, "
                + $"since other numbers have a decimal {mark}; DataOptions.DecimalComma settles it.");
        }
        if (_emptyRows > 0)
            warnings.Add($"Skipped {Wording.Count(_emptyRows, "line")} with nothing but delimiters.");
        if (_commentedRows > 0)
            warnings.Add($"Skipped {Wording.Count(_commentedRows, "comment line")} among the rows.");
    }

    public override void Dispose()
    {
        _lines.Dispose();
        base.Dispose();
    }

    /// <summary>A quote in quotes is doubled; Weka puts a backslash before a single one.</summary>
    private static bool IsEscape(ReadOnlySpan<char> text, char quote) =>
        text.Length > 1 && text[1] == quote && (text[0] == quote || (quote == '\'' && text[0] == '\\'));

    private static Span<char> Unescape(Span<char> text, char quote)
    {
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (IsEscape(text[i..], quote))
                i++;
            text[length++] = text[i];
        }
        return text[..length];
    }

    /// <summary>False for a line to pass over. Throws for one that is meant as a row, but has another width.</summary>
    private bool IsRow()
    {
        // A code fence comes with text that was copied from a page.
        if (Count == 1 && dialect.Width != 1 && _lines.Current.StartsWith("```"u8))
            return false;
        int used = Count;
        while (used > 0 && Text(used - 1).IsEmpty)
            used--;
        bool isQuotedGap = dialect.Width == 1 && _fields[0].Quote != 0;
        if (used == 0 && !isQuotedGap)
        {
            if (Count > 1)
                _emptyRows++;
            return false;
        }
        bool fits = used <= dialect.Width && dialect.Width <= Count;
        if (dialect.Width == 0 || (fits && !IsComment))
            return true;
        bool startsWithHash = _lines.Current.TrimStart(" \t"u8).StartsWith((byte)'#');
        bool mayBeComment = IsComment || (startsWithHash && !SchemaColumn.IsMissing(Text(0)));
        if (!mayBeComment)
        {
            int found = Math.Min(Count, Math.Max(used, dialect.Width));
            throw input.Error(Line, $"it has {Wording.Count(found, "field")} where the table has {dialect.Width}. "
                + $"Fields were split at {dialect.DelimiterName}; DataOptions.Delimiter changes that.");
        }
        _commentedRows++;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split()
    {
        ReadOnlySpan<byte> line = _lines.Current;
        byte separator = _delimiter;
        byte decimalMark = _mark;
        if (separator == ' ')
            line = line.TrimEnd(" \t"u8);
        int count = 0;
        for (int i = 0; i <= line.Length; i++, count++)
        {
            while ((uint)i < (uint)line.Length && line[i] <= ' ' && IsPadding(line[i]))
                i++;
            if (count == _numbers.Length)
                Grow();
            int end = NumberParser.Parse(line, i, decimalMark, out double value);
            if (end == line.Length || ((uint)end < (uint)line.Length && line[end] == separator))
            {
                _numbers[count] = value;
                _fields[count] = new Field(i, end, 0);
                i = end;
                continue;
            }
            if (separator != ' ' && (uint)i < (uint)line.Length && IsPlainWord(line[i]))
            {
                end = line[i..].IndexOf(separator) is >= 0 and int length ? i + length : line.Length;
                _numbers[count] = double.NaN;
                _fields[count] = new Field(i, end, 0);
                i = end;
                continue;
            }
            i = SplitOther(i, count);

            // A quoted field may have joined further lines to this one.
            line = separator == ' ' ? _lines.Current.TrimEnd(" \t"u8) : _lines.Current;
        }
        Count = count;
    }

    /// <summary>Whether a field that starts with this byte is empty, or a word other than inf without quotes.</summary>
    private bool IsPlainWord(byte first) =>
        first == _delimiter || (char.IsAsciiLetter((char)first) && (first | 0x20) != 'i');

    private bool IsPadding(byte c) => c == ' ' || (c == '\t' && _delimiter != '\t');

    /// <summary>Takes a field that is not a plain number, and returns where its delimiter stands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SplitOther(int start, int column)
    {
        int end = _lines.Current[start..].StartsWith((byte)'"') && !IsComment ? SplitQuoted(start, column) : -1;
        if (dialect.SingleQuotes && _lines.Current[start..].StartsWith((byte)'\''))
            end = SplitSingleQuoted(start, column);
        if (end < 0)
        {
            ReadOnlySpan<byte> rest = _lines.Current[start..];
            int length = _delimiter == ' ' ? rest.IndexOfAny(" \t"u8) : rest.IndexOf(_delimiter);
            end = start + (length < 0 ? rest.Length : length);
            _fields[column] = new Field(start, end, 0);
        }
        ReadOnlySpan<byte> bytes = _lines.Current[_fields[column].Start.._fields[column].End].Trim(" \t"u8);

        // While the decimal mark is unknown, a number in quotes is evidence for it, which Parse gathers.
        bool isQuoted = _fields[column].Quote != 0;
        bool isEvidence = dialect is { DecimalComma: null, Width: > 0 } && isQuoted && bytes.Contains(_mark);
        double value = isEvidence ? double.NaN : NumberParser.Whole(bytes, _mark);
        bool mayBeWrittenNumber = double.IsNaN(value) && !IsWord(bytes) && dialect.Width > 0;
        _numbers[column] = mayBeWrittenNumber ? Parse(Text(column)) : value;
        return end;
    }

    /// <summary>Returns −1 for a field that merely starts with a quote, such as <c>"a" b</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SplitQuoted(int start, int column)
    {
        int close = start + 1;
        bool spansLines = false;
        while (true)
        {
            int found = _lines.Current[close..].IndexOf((byte)'"');
            if (found < 0)
            {
                close = _lines.Current.Length;
                if (!_lines.Extend())
                    throw Unclosed(column);
                spansLines = true;
                continue;
            }
            close += found;
            if (!_lines.Current[close..].StartsWith("\"\""u8))
                break;
            close += 2;
        }
        int end = DelimiterAfter(close);
        if (end < 0)
            return spansLines ? throw Unclosed(column) : -1;
        _fields[column] = new Field(start + 1, close, (byte)'"');
        return end;
    }

    /// <summary>
    /// An apostrophe is common in text, so it opens a field only if another ends one on the same line; else −1.
    /// </summary>
    private int SplitSingleQuoted(int start, int column)
    {
        ReadOnlySpan<byte> line = _lines.Current;
        for (int close = start + 1; close < line.Length; close++)
        {
            if (line[close..] is [(byte)'\'' or (byte)'\\', (byte)'\'', ..])
            {
                close++;
                continue;
            }
            if (line[close] != '\'')
                continue;
            int end = DelimiterAfter(close);
            if (end >= 0)
            {
                _fields[column] = new Field(start + 1, close, (byte)'\'');
                return end;
            }

            // One inside a word, as in O'Brien, is text. Any other starts a field of its own.
            if (!char.IsAsciiLetter((char)line[close - 1]))
                break;
        }
        return -1;
    }

    /// <summary>Where the delimiter or the line's end follows a closing quote; −1 if text comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DelimiterAfter(int quote)
    {
        ReadOnlySpan<byte> line = _lines.Current;
        int end = quote + 1;
        while (end < line.Length && _delimiter != ' ' && IsPadding(line[end]))
            end++;
        return end == line.Length || line[end] == _delimiter || IsPadding(line[end]) ? end : -1;
    }

    private BadDataException Unclosed(int column) =>
        input.Error(Line, $"the quote that opens column {column + 1} is never closed.");

    private void Grow()
    {
        // One more than the limit leaves room for a trailing delimiter.
        if (_numbers.Length > Limits.Columns)
            throw input.Error(Line, $"there are more columns than the limit of {Limits.Columns}.");
        Array.Resize(ref _numbers, Math.Min(2 * _numbers.Length, Limits.Columns + 1));
        Array.Resize(ref _fields, _numbers.Length);
    }

    /// <summary>Where a field's text lies in the line, and the quote around it, or 0.</summary>
    private readonly record struct Field(int Start, int End, byte Quote);
}
