namespace FastKernelCore;

/// <summary>
/// Makes a <see cref="CategoryColumn"/>, row by row. Its levels stand in the order of their first rows.
/// </summary>
internal sealed class CategoryBuilder
{
    private readonly Dictionary<string, int> _places = new(StringComparer.Ordinal);
    private readonly List<string> _levels = [];
    private readonly List<int> _codes = [];

    /// <summary>Text is trimmed, as it is when a record is scored. What is then empty is a gap.</summary>
    public void Add(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        int code = CategoryColumn.Gap;
        if (!text.IsEmpty && !_places.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out code))
        {
            code = _levels.Count;
            _levels.Add(text.ToString());
            _places.Add(_levels[code], code);
        }
        _codes.Add(code);
    }

    public CategoryColumn Build(string name) => new(name, [.. _codes], [.. _levels]);
}
