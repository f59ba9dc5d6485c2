namespace FastKernelCore.Data;

/// <summary>Takes the words and marks of one line of ARFF, in which % starts a comment.</summary>
internal ref struct ArffScanner(ReadOnlySpan<byte> line, Input input, long number)
{
    private ReadOnlySpan<byte> _rest = line;

    /// <summary>Whether the last word stood in quotes.</summary>
    public bool WasQuoted { get; private set; }

    /// <summary>Skips blanks, and tells whether nothing but a comment is left.</summary>
    public bool AtEnd
    {
        get
        {
            _rest = _rest.TrimStart(Blanks);
            return _rest is [] or [(byte)'%', ..];
        }
    }

    private static ReadOnlySpan<byte> Blanks => " \t\u001A"u8;

    /// <summary>Whether a line holds nothing to read. A code fence comes with text copied from a page.</summary>
    public static bool IsBlank(ReadOnlySpan<byte> line) =>
        line.TrimStart(Blanks) is [] or [(byte)'%', ..] || line.StartsWith("```"u8);

    public bool Sees(char mark) => !AtEnd && _rest[0] == mark;

    public bool Take(char mark)
    {
        if (!Sees(mark))
            return false;
        _rest = _rest[1..];
        return true;
    }

    /// <summary>The next word without its quotes and escapes; empty if a mark or the end comes first.</summary>
    /// <param name="spaced">Whether only a comma or a brace ends a word without quotes.</param>
    public ReadOnlySpan<byte> Word(bool spaced = false)
    {
        WasQuoted = Sees('\'') || Sees('"');
        if (WasQuoted)
            return Quoted();
        int end = _rest.IndexOfAny(spaced ? ",{}%"u8 : ",{}% \t\u001A"u8);

        // The sign in 12% starts no comment.
        bool endsInDigit = end > 0 && char.IsAsciiDigit((char)_rest[end - 1]);
        if (endsInDigit && _rest[end..] is [(byte)'%'] or [(byte)'%', (byte)',', ..])
            end++;
        ReadOnlySpan<byte> word = end < 0 ? _rest : _rest[..end];
        _rest = _rest[word.Length..];
        return word.TrimEnd(Blanks);
    }

    /// <summary>Whether a comma stands between here and the closing brace, or else the end of the line.</summary>
    public readonly bool ListHasComma() =>
        (_rest.LastIndexOf((byte)'}') is >= 0 and int end ? _rest[..end] : _rest).Contains((byte)',');

    public readonly BadDataException Error(string cause) => input.Error(number, cause);

    private ReadOnlySpan<byte> Quoted()
    {
        int close = 1;
        while (close < _rest.Length && _rest[close] != _rest[0])
            close += _rest[close] == '\\' ? 2 : 1;
        if (close >= _rest.Length)
            throw Error("a quote is never closed.");
        ReadOnlySpan<byte> word = _rest[1..close];
        _rest = _rest[(close + 1)..];
        return word.Contains((byte)'\\') ? Unescaped(word) : word;
    }

    private static ReadOnlySpan<byte> Unescaped(ReadOnlySpan<byte> word)
    {
        byte[] plain = new byte[word.Length];
        int length = 0;
        for (int i = 0; i < word.Length; i++)
        {
            bool isEscape = word[i] == '\\';
            if (isEscape)
                i++;
            plain[length++] = (char)word[i] switch
            {
                'n' when isEscape => (byte)'\n',
                'r' when isEscape => (byte)'\r',
                't' when isEscape => (byte)'\t',
                _ => word[i],
            };
        }
        return plain.AsSpan(0, length);
    }
}
