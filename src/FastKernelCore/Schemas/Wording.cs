namespace FastKernelCore;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    private const int MaxQuoted = 60;
    private const int MaxListed = 8;

    /// <summary>Text from a file, cut short and without the control characters that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        char[] start = text[..Math.Min(text.Length, MaxQuoted)].ToArray();
        string shown = string.Concat(start.Select(c => char.IsControl(c) ? '·' : c));
        return text.Length > MaxQuoted ? $"'{shown}…'" : $"'{shown}'";
    }

    public static string List(IReadOnlyCollection<string> names)
    {
        string listed = string.Join(", ", names.Take(MaxListed).Select(name => Quote(name)));
        return names.Count > MaxListed ? $"{listed} and {names.Count - MaxListed} more" : listed;
    }

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
