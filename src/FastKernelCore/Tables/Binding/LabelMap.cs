using System.Globalization;

namespace FastKernelCore;

/// <summary>Maps labels onto class names. Labels of equal value, such as +1, 1 and 1.0, are one class.</summary>
internal sealed class LabelMap
{
    /// <summary>The class of rows without a label, where those are kept.</summary>
    public const string Unlabelled = "?";

    /// <summary>From here on, a double no longer tells whole numbers apart.</summary>
    public const long ExactWholeNumbers = 1L << 53;

    private readonly Lock _gate = new();
    private readonly List<string> _names = [];
    private readonly Dictionary<string, int> _byText = new(StringComparer.Ordinal);
    private readonly SpellingIndex _spellings = new([]);
    private readonly Dictionary<(double, string), int> _byValue = [];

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

    /// <summary>A label's value, or NaN. A lone comma is decimal: the label may be of another culture.</summary>
    public static double ValueOf(string label) =>
        label.AsSpan().Count(',') == 1 && !label.Contains('.')
            ? WrittenNumber.Parse(label, comma: true)
            : WrittenNumber.Parse(label);

    /// <summary>
    /// What labels of equal value share; null for a word. Long whole numbers are compared digit by digit.
    /// </summary>
    public static (double Value, string Digits)? KeyOf(string label)
    {
        double value = ValueOf(label);
        if (!double.IsFinite(value))
            return null;
        ReadOnlySpan<char> digits = label.AsSpan().TrimStart("+-0");
        if (digits.EndsWith(".0"))
            digits = digits[..^2];
        bool isLong = Math.Abs(value) >= ExactWholeNumbers && !digits.ContainsAnyExceptInRange('0', '9');
        return (value, isLong ? digits.ToString() : "");
    }

    /// <summary>The label in a cell: its text, or its value if it is an amount such as (3).</summary>
    public static string TextOf(in WrittenCell cell, double value) =>
        cell.IsWord && double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : cell.Text;

    /// <summary>The class of a label. One that fits no class becomes a new one, or −1 at the limit.</summary>
    public int Find(ReadOnlySpan<char> label)
    {
        lock (_gate)
        {
            if (_byText.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out int index))
                return index;
            string text = label.ToString();
            if (KeyOf(text) is not { } key || !_byValue.TryGetValue(key, out index))
                index = _spellings.IndexOf(text);
            if (index < 0)
                return _names.Count < Known + ColumnLimits.Categories ? Add(text) : -1;

            // The spelling is remembered, within bounded memory.
            if (_byText.Count < Known + 2 * ColumnLimits.Categories)
                _byText[text] = index;
            return index;
        }
    }

    private int Add(string name)
    {
        int index = _names.Count;
        _names.Add(name);
        _byText.TryAdd(name, index);
        if (KeyOf(name) is { } key)
            _byValue.TryAdd(key, index);
        _spellings.Add(name);
        return index;
    }
}
