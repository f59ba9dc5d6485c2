using System.Globalization;

namespace FastKernelCore.Reproduce;

/// <summary>A Markdown table that remembers which of its rows differ from their reference.</summary>
internal sealed class Sheet(params string[] header)
{
    private readonly List<string[]> _rows = [header];

    public List<string> Differences { get; } = [];

    /// <summary>Printed below the table.</summary>
    public string? Remark { get; set; }

    public static string Join(IEnumerable<double> values, string format = "G") =>
        string.Join(", ", values.Select(value => value.ToString(format, CultureInfo.InvariantCulture)));

    /// <summary>A row that is only shown.</summary>
    public void Add(params string[] cells) => _rows.Add(cells);

    /// <summary>A row of <paramref name="cells"/>, then the expected values and ours.</summary>
    public void Compare(string[] cells, double[] expected, IEnumerable<double> actual, double tolerance = 0, string format = "G")
    {
        double[] ours = [.. actual];
        bool agrees =
            ours.Length == expected.Length && expected.Zip(ours).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
        Add([.. cells, Join(expected, format), Join(ours, format)]);
        if (!agrees)
            Differences.Add($"{string.Join(", ", cells)}: expected {Join(expected, format)}, but got {Join(ours, format)}");
    }

    public override string ToString()
    {
        int[] widths = [.. _rows[0].Select((_, column) => _rows.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))];
        string Line(string[] row) =>
            $"| {string.Join(" | ", widths.Select((width, i) => (row.ElementAtOrDefault(i) ?? "").PadRight(width)))} |\n";
        string[] rule = [.. widths.Select(width => new string('-', width))];
        return string.Concat(_rows.Skip(1).Prepend(rule).Prepend(_rows[0]).Select(Line))
            + (Remark is null ? "" : $"\n{Remark}\n");
    }
}
