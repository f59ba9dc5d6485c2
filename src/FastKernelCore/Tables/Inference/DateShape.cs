namespace FastKernelCore;

/// <summary>Tells whether a text starts like a date. Unlike <see cref="TimeText"/>, it asks for no real one.</summary>
internal static class DateShape
{
    public static bool Matches(string text) => IsYearFirst(text) || IsYearLast(text) || IsTimestamp(text);

    /// <summary>2024-3-05</summary>
    private static bool IsYearFirst(ReadOnlySpan<char> text) =>
        TakeDigits(ref text, 4, 4) && TakeMark(ref text, "-/.")
        && TakeDigits(ref text, 1, 2) && TakeMark(ref text, "-/.")
        && TakeDigits(ref text, 1, 2) && EndsWord(text);

    /// <summary>5/3/24 or 05 Mar 2024</summary>
    private static bool IsYearLast(ReadOnlySpan<char> text) =>
        TakeDay(ref text) && TakeMark(ref text, "-/. ")
        && (TakeMonthName(ref text) || TakeDay(ref text)) && TakeMark(ref text, "-/. ")
        && TakeDigits(ref text, 2, 4) && EndsWord(text);

    /// <summary>2024-03-05T10:30</summary>
    private static bool IsTimestamp(string text) =>
        text.Length > 10 && text[10] == 'T' && text.Take(10).All(c => c == '-' || char.IsAsciiDigit(c));

    private static bool EndsWord(ReadOnlySpan<char> rest) =>
        rest.IsEmpty || !(char.IsLetterOrDigit(rest[0]) || rest[0] == '_');

    private static bool TakeDay(ref ReadOnlySpan<char> text)
    {
        bool isOver31 = text is [>= '4' and <= '9', >= '0' and <= '9', ..] or ['3', >= '2' and <= '9', ..];
        return !isOver31 && TakeDigits(ref text, 1, 2);
    }

    private static bool TakeMonthName(ref ReadOnlySpan<char> text)
    {
        bool found = text is [char a, char b, char c, ..]
            && char.IsAsciiLetter(a) && char.IsAsciiLetter(b) && char.IsAsciiLetter(c);
        if (found)
            text = text[3..];
        return found;
    }

    private static bool TakeDigits(ref ReadOnlySpan<char> text, int min, int max)
    {
        int digits = text.CountLeadingDigits();
        text = text[digits..];
        return digits >= min && digits <= max;
    }

    private static bool TakeMark(ref ReadOnlySpan<char> text, string marks)
    {
        int before = text.Length;
        text = text.SkipOne(marks);
        return text.Length < before;
    }
}
