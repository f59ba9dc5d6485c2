namespace FastKernelCore;

/// <summary>Steps that the small parsers of text share.</summary>
internal static class TextSpans
{
    /// <remarks>A loop, since the framework's search for a range allocates until it is recompiled.</remarks>
    public static int CountLeadingDigits(this ReadOnlySpan<char> text)
    {
        int count = 0;
        while (count < text.Length && char.IsAsciiDigit(text[count]))
            count++;
        return count;
    }

    public static bool IsDigits(this ReadOnlySpan<char> text) =>
        !text.IsEmpty && text.CountLeadingDigits() == text.Length;

    /// <summary>The text without its first character, if that is one of <paramref name="characters"/>.</summary>
    public static ReadOnlySpan<char> SkipOne(this ReadOnlySpan<char> text, string characters) =>
        !text.IsEmpty && characters.Contains(text[0]) ? text[1..] : text;
}
