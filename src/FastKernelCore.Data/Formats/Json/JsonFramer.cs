using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>
/// Cuts JSON into its records, in flat memory. It drops comments and mends the NaN and Infinity that Python writes, so
/// that the framework's parser can take each record.
/// </summary>
/// <param name="input">The file.</param>
/// <param name="inArray">Whether one array holds the records; otherwise they follow each other.</param>
internal sealed class JsonFramer(Input input, bool inArray) : IDisposable
{
    private readonly Stream _stream = input.OpenText();
    private readonly byte[] _buffer = new byte[1 << 16];
    private byte[] _record = new byte[1 << 10];
    private int _next, _filled, _length;
    private long _line = 1, _count;
    private bool _isOpen, _afterReturn;

    public ReadOnlySpan<byte> Current => _record.AsSpan(0, _length);

    /// <summary>The record's number in an array, which is often one long line; otherwise its line.</summary>
    public long Place { get; private set; }

    public bool Read()
    {
        while (true)
        {
            int c = NextToken();
            Place = inArray ? _count + 1 : _line;
            if (c < 0 && _isOpen)
                throw input.Error("the JSON array is never closed; the file may be cut short.");
            if (c < 0)
                return false;
            if (inArray && c == (_isOpen ? ']' : '['))
            {
                _isOpen = !_isOpen;
            }
            else if (c is '{' or '[' && _isOpen == inArray)
            {
                _count++;
                ReadRecord(c);
                return true;
            }
            else if (c != ',')
            {
                throw input.Error(Place, $"{Wording.Quote([(char)c])} stands where a JSON record should start. "
                    + "If this is delimited text, give DataOptions.Format = Csv.");
            }
        }
    }

    public void Dispose() => _stream.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRecord(int opening)
    {
        _length = 0;
        Append((byte)opening);
        int depth = 1;
        while (depth > 0)
        {
            int c = NextToken(keepsSpace: true);
            if (c < 0)
                throw Unclosed();
            Append((byte)c);
            if (c == '"')
                ReadString();
            else if (c is '{' or '[')
                depth++;
            else if (c is '}' or ']')
                depth--;
            else if (c == 'N')
                Replace("NaN"u8, "null"u8);
            else if (c == 'y')
                Replace("Infinity"u8, "1e999"u8);
            if (depth > Limits.Nesting)
                throw input.Error(Place, $"the record is nested more deeply than the limit of {Limits.Nesting}.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadString()
    {
        bool escaped = false;
        while (true)
        {
            int c = NextByte();
            if (c is < 0 or '\n')
                throw Unclosed();
            Append((byte)c);
            if (c == '"' && !escaped)
                return;
            escaped = c == '\\' && !escaped;
        }
    }

    private void Replace(ReadOnlySpan<byte> word, ReadOnlySpan<byte> standard)
    {
        if (!Current.EndsWith(word))
            return;
        _length -= word.Length;
        foreach (byte c in standard)
            Append(c);
    }

    /// <summary>The next byte outside comments, code fences and white space; −1 at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextToken(bool keepsSpace = false)
    {
        while (true)
        {
            int c = NextByte();
            if (c is '/' or '`')
                SkipComment(c);
            else if (c is not (' ' or '\t' or '\r' or '\n' or 0x1A))
                return c;

            // One space stays, lest 1 2 become 12.
            if (keepsSpace && _record[_length - 1] != ' ')
                return ' ';
        }
    }

    private void SkipComment(int first)
    {
        int c = NextByte();
        if (c == first)
        {
            while (c is not (< 0 or '\n' or '\r'))
                c = NextByte();
            return;
        }
        if (first != '/' || c != '*')
            throw input.Error(Place, $"a stray {Wording.Quote([(char)first])} stands in the JSON.");
        bool afterStar = false;
        while (true)
        {
            c = NextByte();
            if (c < 0)
                throw input.Error(Place, "a comment is never closed.");
            if (c == '/' && afterStar)
                return;
            afterStar = c == '*';
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextByte()
    {
        if (_next == _filled)
        {
            _filled = input.Fill(_stream, _buffer);
            _next = 0;
        }
        if (_filled == 0)
            return -1;
        byte c = _buffer[_next++];
        if (c == '\r' || (c == '\n' && !_afterReturn))
            _line++;
        _afterReturn = c == '\r';
        return c;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(byte c)
    {
        if (_length == _record.Length)
            Grow();
        _record[_length++] = c;
    }

    private void Grow()
    {
        const int Megabytes = Limits.LineBytes >> 20;
        if (_length >= Limits.LineBytes)
            throw input.Error(Place, $"the record is longer than the limit of {Megabytes} MB. {JsonSniffer.Advice}");
        Array.Resize(ref _record, 2 * _length);
    }

    private BadDataException Unclosed() => input.Error(Place, "the record is never closed; the file may be cut short.");
}
