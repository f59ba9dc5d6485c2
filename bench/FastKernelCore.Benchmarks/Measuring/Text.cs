using System.Text;

namespace FastKernelCore.Benchmarks;

/// <summary>Figures and tables as people read them. A table is Markdown that lines up in a terminal too.</summary>
internal static class Text
{
    public static string Time(double seconds) => seconds switch
    {
        < 1e-6 => $"{Figure(seconds * 1e9)} ns",
        < 1e-3 => $"{Figure(seconds * 1e6)} µs",
        < 1 => $"{Figure(seconds * 1e3)} ms",
        _ => $"{Figure(seconds)} s",
    };

    public static string Times(double ratio) => $"{Figure(ratio)}×";

    public static string Megabytes(long bytes) => $"{bytes / 1e6:N0} MB";

    public static string Percent(double share, int decimals = 0) => $"{Math.Round(100 * share, decimals)}%";

    public static string Table(string[] header, IEnumerable<string[]> lines)
    {
        string[][] all = [header, .. lines];
        int[] widths = [.. header.Select((_, column) => Math.Max(3, all.Max(line => line[column].Length)))];
        var table = new StringBuilder();
        string[] rule = [.. widths.Select(width => new string('-', width))];
        foreach (string[] line in (string[][])[header, rule, .. all.Skip(1)])
        {
            IEnumerable<string> cells = line.Select((cell, column) => cell.PadRight(widths[column]));
            table.Append("| ").AppendJoin(" | ", cells).Append(" |\n");
        }
        return table.ToString();
    }

    /// <summary>Three digits, or as many as stand before the point.</summary>
    private static string Figure(double value) => value switch
    {
        >= 99.95 => $"{value:N0}",
        >= 9.995 => $"{value:F1}",
        _ => $"{value:F2}",
    };
}
