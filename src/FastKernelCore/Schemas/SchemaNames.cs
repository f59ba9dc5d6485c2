namespace FastKernelCore;

/// <summary>Finds a name as written, or else in another letter case if only one name fits that way.</summary>
internal sealed class SchemaNames
{
    private readonly Dictionary<string, int> _exact = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _anyCase = new(StringComparer.OrdinalIgnoreCase);

    public SchemaNames(IEnumerable<string> names, string parameter)
    {
        foreach (string name in names)
        {
            int index = _exact.Count;
            if (name is null || !_exact.TryAdd(name, index))
                throw new ArgumentException($"The name '{name}' is null or stands twice.", parameter);
            _anyCase[name] = _anyCase.ContainsKey(name) ? -1 : index;
        }
    }

    public int IndexOf(ReadOnlySpan<char> name) =>
        _exact.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int index)
        || _anyCase.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out index) ? index : -1;
}
