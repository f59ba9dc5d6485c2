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
    public void Compare(
        string[] cells, double[] expected, IEnumerable<double> actual, double tolerance = 0, string format = "G")
    {
        double[] ours = [.. actual];
        bool areClose = expected.Zip(ours).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
        string wanted = Join(expected, format), found = Join(ours, format);
        Add([.. cells, wanted, found]);
        if (ours.Length != expected.Length || !areClose)
            Differences.Add($"{string.Join(", ", cells)}: expected {wanted}, but got {found}");
    }

    public override string ToString()
    {
        static string Cell(string[] row, int column) => row.ElementAtOrDefault(column) ?? "";

        int[] widths = [.. _rows[0].Select((_, column) => _rows.Max(row => Cell(row, column).Length))];
        string Line(string[] row) =>
            $"| {string.Join(" | ", widths.Select((width, column) => Cell(row, column).PadRight(width)))} |\n";
        string[] rule = [.. widths.Select(width => new string('-', width))];
        return string.Concat(_rows.Skip(1).Prepend(rule).Prepend(_rows[0]).Select(Line))
            + (Remark is null ? "" : $"\n{Remark}\n");
    }
}
