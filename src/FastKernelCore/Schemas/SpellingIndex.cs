namespace FastKernelCore;

/// <summary>Finds the one name of which a text is another spelling.</summary>
internal sealed class SpellingIndex
{
    private readonly Dictionary<string, int> _plain = new(StringComparer.Ordinal), _loose = new(StringComparer.Ordinal);
    private int _count;

    public SpellingIndex(IEnumerable<string> names)
    {
        foreach (string name in names)
            Add(name);
    }

    public void Add(string name)
    {
        (string plain, string loose) = (Spelling.Plain(name), Spelling.Loose(name));
        _plain[plain] = _plain.ContainsKey(plain) ? -1 : _count;
        _loose[loose] = _loose.ContainsKey(loose) ? -1 : _count;
        _count++;
    }

    /// <summary>The name's place; −1 if none fits, or several do.</summary>
    public int IndexOf(ReadOnlySpan<char> text) =>
        _plain.TryGetValue(Spelling.Plain(text), out int index) || _loose.TryGetValue(Spelling.Loose(text), out index)
            ? index
            : -1;
}
