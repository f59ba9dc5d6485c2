namespace FastKernelCore;

/// <summary>Steps that the small parsers of text share.</summary>
internal static class TextSpans
{
    public static int CountLeadingDigits(this ReadOnlySpan<char> text)
    {
        int firstOther = text.IndexOfAnyExceptInRange('0', '9');
        return firstOther < 0 ? text.Length : firstOther;
    }

    public static bool IsDigits(this ReadOnlySpan<char> text) =>
        !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>The text without its first character, if that is one of <paramref name="characters"/>.</summary>
    public static ReadOnlySpan<char> SkipOne(this ReadOnlySpan<char> text, string characters) =>
        !text.IsEmpty && characters.Contains(text[0]) ? text[1..] : text;
}
