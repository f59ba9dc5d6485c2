namespace FastKernelCore.Data;

/// <summary>Tells whether a line starts as LIBSVM's do: with index:value pairs, after a label or alone.</summary>
internal static class LibSvmStart
{
    public static bool Matches(string line) => HasLabelAndPair(line) || HasPairsAlone(line);

    private static bool HasLabelAndPair(string line)
    {
        int labelLength = line.AsSpan().IndexOfAny(' ', '\t');
        if (labelLength <= 0 || !IsLabel(line[..labelLength]))
            return false;
        ReadOnlySpan<char> pair = line.AsSpan(labelLength).TrimStart(" \t");
        int colon = pair.IndexOf(':');
        if (colon < 0)
            return false;
        bool hasIndex = pair[..colon] is "qid" || pair[..colon].SkipOne("+-").IsDigits();
        ReadOnlySpan<char> rest = SkipValue(pair[(colon + 1)..]);
        return hasIndex && (rest.IsEmpty || char.IsWhiteSpace(rest[0]));
    }

    private static bool HasPairsAlone(ReadOnlySpan<char> line)
    {
        if (!StartsWithIndex(line))
            return false;
        ReadOnlySpan<char> value = line[(line.IndexOf(':') + 1)..].TrimStart(" \t");
        ReadOnlySpan<char> rest = SkipValue(value);
        bool hasValue = rest.Length < value.Length;
        return hasValue && (rest.IsEmpty || StartsWithIndex(rest.TrimStart()));
    }

    /// <summary>A word, a number or a list of labels such as 1,4; but not a date, which a time would follow.</summary>
    private static bool IsLabel(string label)
    {
        if (label.All(c => char.IsLetterOrDigit(c) || c == '_'))
            return true;
        ReadOnlySpan<char> number = label.AsSpan().SkipOne("+-");
        ReadOnlySpan<char> exponent = number.TrimStart("0123456789.,");
        if (exponent.Length == number.Length)
            return false;
        return exponent.IsEmpty || (exponent[0] is 'e' or 'E' && exponent[1..].SkipOne("+-").IsDigits());
    }

    private static bool StartsWithIndex(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        return colon >= 0 && text[..colon].SkipOne("+").IsDigits();
    }

    /// <summary>Skips to the first white space, colon or separator of delimited text.</summary>
    private static ReadOnlySpan<char> SkipValue(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && !char.IsWhiteSpace(text[0]) && text[0] is not (':' or ',' or ';' or '|'))
            text = text[1..];
        return text;
    }
}
