namespace FastKernelCore.Data;

/// <summary>Tells from the first characters of a text whether it is JSON, and of which shape.</summary>
internal static class JsonStart
{
    /// <summary>
    /// An object, an array of records or an array of values; but not a header such as [id],[name] or [1] title.
    /// </summary>
    public static bool IsJson(ReadOnlySpan<char> text)
    {
        text = SkipComments(text);
        if (text.StartsWith('{'))
            return SkipComments(text[1..]) is ['"' or '\'' or '}', ..];
        return IsArrayOfRecords(text) || (text.StartsWith('[') && IsLineOfValues(SkipComments(text[1..])));
    }

    public static bool IsArrayOfRecords(ReadOnlySpan<char> text)
    {
        text = SkipComments(text);
        return text.StartsWith('[') && SkipComments(text[1..]) is ['[' or '{' or ']', ..];
    }

    /// <summary>Whether a value and a comma come first, and the closing bracket, if in sight, ends its line.</summary>
    private static bool IsLineOfValues(ReadOnlySpan<char> text)
    {
        int valueLength = LengthOfValue(text);
        ReadOnlySpan<char> rest = text[valueLength..].TrimStart();
        if (valueLength == 0 || !rest.StartsWith(','))
            return false;
        int bracket = rest.IndexOf(']');
        if (bracket < 0 || bracket == rest.Length - 1)
            return true;
        return rest[(bracket + 1)..].SkipOne(",").TrimStart(" \t") is ['\r' or '\n', ..];
    }

    /// <summary>The length of the string, number or keyword at the start; 0 if there is none.</summary>
    private static int LengthOfValue(ReadOnlySpan<char> text)
    {
        if (text.StartsWith('"'))
        {
            int end = 1 + text[1..].IndexOfAny('"', '\r', '\n');
            return end > 0 && text[end] == '"' ? end + 1 : 0;
        }
        foreach (string keyword in (ReadOnlySpan<string>)["null", "true", "false"])
        {
            if (text.StartsWith(keyword))
                return keyword.Length;
        }
        return text.Length - text.TrimStart("0123456789+-.eE").Length;
    }

    /// <summary>Skips white space, comments and Markdown's code fences.</summary>
    private static ReadOnlySpan<char> SkipComments(ReadOnlySpan<char> text)
    {
        while (true)
        {
            text = text.TrimStart();
            if (text.StartsWith("//") || text.StartsWith("```"))
            {
                int lineEnd = text.IndexOfAny('\r', '\n');
                text = lineEnd < 0 ? [] : text[lineEnd..];
            }
            else if (text.StartsWith("/*") && text[2..].IndexOf("*/") is >= 0 and int length)
            {
                text = text[(length + "/**/".Length)..];
            }
            else
            {
                return text;
            }
        }
    }
}
