using System.Buffers;

namespace FastKernelCore;

/// <summary>Finds the one name of which a text is another spelling.</summary>
internal sealed class SpellingIndex
{
    // A key that several names share has the place −1.
    private readonly Dictionary<string, int> _plain = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _loose = new(StringComparer.Ordinal);
    private int _count;

    public SpellingIndex(IEnumerable<string> names)
    {
        foreach (string name in names)
            Add(name);
    }

    public void Add(string name)
    {
        string plain = Spelling.Plain(name);
        string loose = Spelling.Loose(name);
        _plain[plain] = _plain.ContainsKey(plain) ? -1 : _count;
        _loose[loose] = _loose.ContainsKey(loose) ? -1 : _count;
        _count++;
    }

    /// <summary>The name's place; −1 if none fits, or several do.</summary>
    public int IndexOf(ReadOnlySpan<char> text)
    {
        const int StackRoom = 256;
        int half = Spelling.RoomFor(text);
        char[]? rented = half > StackRoom ? ArrayPool<char>.Shared.Rent(checked(2 * half)) : null;
        Span<char> room = rented ?? stackalloc char[2 * StackRoom];
        ReadOnlySpan<char> plain = Spelling.Plain(text, room[..half]);
        int index = Find(_plain, plain) ?? Find(_loose, Spelling.Loosened(plain, room[half..])) ?? -1;
        if (rented is not null)
            ArrayPool<char>.Shared.Return(rented);
        return index;
    }

    private static int? Find(Dictionary<string, int> keys, ReadOnlySpan<char> key) =>
        keys.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out int index) ? index : null;
}
