namespace FastKernelCore;

/// <summary>Finds a name as written, or else in another letter case if only one name fits that way.</summary>
internal sealed class SchemaNames
{
    private readonly Dictionary<string, int> _exact;
    private readonly Dictionary<string, int> _anyCase;

    public SchemaNames(string[] names, string parameter)
    {
        _exact = new(names.Length, StringComparer.Ordinal);
        _anyCase = new(names.Length, StringComparer.OrdinalIgnoreCase);
        foreach (string name in names)
        {
            int index = _exact.Count;
            if (name is null || !_exact.TryAdd(name, index))
                throw new ArgumentException($"The name '{name}' is null or stands twice.", parameter);
            _anyCase[name] = _anyCase.ContainsKey(name) ? -1 : index;
        }
    }

    public int IndexAsWritten(ReadOnlySpan<char> name) =>
        _exact.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int index) ? index : -1;

    public int IndexOf(ReadOnlySpan<char> name)
    {
        int index = IndexAsWritten(name);
        if (index >= 0)
            return index;
        return _anyCase.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out index) ? index : -1;
    }
}
