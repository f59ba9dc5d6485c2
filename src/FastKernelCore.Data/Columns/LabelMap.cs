namespace FastKernelCore.Data;

/// <summary>Maps the labels of a file onto class names. Labels of equal value, such as +1, 1 and 1.0, are one class.</summary>
internal sealed class LabelMap
{
    /// <summary>The class of rows without a label, where those are kept.</summary>
    public const string Unlabelled = "?";

    private readonly Lock _gate = new();
    private readonly List<string> _names = [];
    private readonly Dictionary<string, int> _byText = new(StringComparer.Ordinal);
    private readonly SpellingIndex _spellings = new([]);
    private readonly Dictionary<double, int> _byValue = [];

    public LabelMap(IEnumerable<string> classes)
    {
        foreach (string name in classes)
            Add(name);
        Known = _names.Count;
    }

    /// <summary>The number of classes that the map began with.</summary>
    public int Known { get; }

    public string[] Names
    {
        get
        {
            lock (_gate)
                return [.. _names];
        }
    }

    /// <summary>A label's value, or NaN. A lone comma is decimal: the label may come from a file of another culture.</summary>
    public static double ValueOf(string label) =>
        label.AsSpan().Count(',') == 1 && !label.Contains('.')
            ? WrittenNumber.Parse(label, comma: true)
            : WrittenNumber.Parse(label);

    /// <summary>Numbers in ascending order, each as it was first typed; then text in ordinal order.</summary>
    public static string[] Sorted(IEnumerable<string> labels)
    {
        Dictionary<double, string> numbers = [];
        List<string> words = [];
        foreach (string label in labels)
        {
            if (ValueOf(label) is var value && double.IsFinite(value))
                numbers.TryAdd(value, label);
            else
                words.Add(label);
        }
        double[] values = [.. numbers.Keys];
        Array.Sort(values);
        words.Sort(StringComparer.Ordinal);
        return [.. Array.ConvertAll(values, value => numbers[value]), .. words];
    }

    /// <summary>The class of a label. One that fits no class becomes a new one, or −1 at the limit.</summary>
    public int Find(ReadOnlySpan<char> label)
    {
        lock (_gate)
        {
            if (_byText.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out int index))
                return index;
            string text = label.ToString();
            bool found = ValueOf(text) is var value && double.IsFinite(value) && _byValue.TryGetValue(value, out index);
            if (!found && (index = _spellings.IndexOf(text)) < 0)
                return _names.Count < Known + Limits.Categories ? Add(text) : -1;
            if (_byText.Count < Known + 2 * Limits.Categories)
                _byText[text] = index;
            return index;
        }
    }

    private int Add(string name)
    {
        int index = _names.Count;
        _names.Add(name);
        _byText.TryAdd(name, index);
        _byValue.TryAdd(ValueOf(name), index);
        _spellings.Add(name);
        return index;
    }
}
