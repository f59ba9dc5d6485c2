namespace FastKernelCore;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 8;

    /// <summary>Text from a file, cut short and without the control characters that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        char[] shown = text[..Math.Min(text.Length, LongestQuote)].ToArray();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? '·' : c))}{(text.Length > LongestQuote ? "…" : "")}'";
    }

    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(LongestList).Select(name => Quote(name)))
        + (names.Count > LongestList ? $" and {names.Count - LongestList} more" : "");

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
