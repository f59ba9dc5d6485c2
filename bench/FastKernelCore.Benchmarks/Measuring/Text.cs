using System.Text;

namespace FastKernelCore.Benchmarks;

/// <summary>Figures and tables as people read them. A table is Markdown that lines up in a terminal too.</summary>
internal static class Text
{
    public static string Time(double seconds) =>
        seconds < 1e-6 ? $"{Figure(seconds * 1e9)} ns"
        : seconds < 1e-3 ? $"{Figure(seconds * 1e6)} µs"
        : seconds < 1 ? $"{Figure(seconds * 1e3)} ms"
        : $"{Figure(seconds)} s";

    public static string Times(double ratio) => $"{Figure(ratio)}×";

    public static string Megabytes(long bytes) => $"{bytes / 1e6:N0} MB";

    public static string Percent(double share, int decimals = 0) => $"{Math.Round(100 * share, decimals)}%";

    public static string Table(string[] header, IEnumerable<string[]> lines)
    {
        string[][] all = [header, .. lines];
        int[] widths = [.. header.Select((_, column) => Math.Max(3, all.Max(line => line[column].Length)))];
        var table = new StringBuilder();
        foreach (string[] line in all.Skip(1).Prepend([.. widths.Select(width => new string('-', width))]).Prepend(header))
            table.Append("| ").AppendJoin(" | ", line.Select((cell, column) => cell.PadRight(widths[column]))).Append(" |\n");
        return table.ToString();
    }

    private static string Figure(double value) => value >= 99.95 ? $"{value:N0}" : value >= 9.995 ? $"{value:F1}" : $"{value:F2}";
}
