using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// What is known of a table beforehand: its task, its half, its source, and the peers' stored losses.
/// </summary>
internal sealed class ArenaFacts(Dictionary<string, string> cells)
{
    public const string Ending = ".train.csv";

    public string Name => this["name"];

    /// <summary>Empty if it is not known.</summary>
    public string this[string column] => cells.GetValueOrDefault(column, "");

    /// <summary>
    /// The tables of a folder's index.csv, or else its training files, each with its row of the peers' file.
    /// </summary>
    public static ArenaFacts[] List(string folder, string peers)
    {
        if (!Directory.Exists(folder))
            throw new BenchException($"There is no folder {folder}.");
        string index = Path.Combine(folder, "index.csv");
        Dictionary<string, string>[] tables = File.Exists(index)
            ? [.. Read(index)]
            : [.. Directory.GetFiles(folder, "*" + Ending).Order().Select(Named)];
        if (tables.Length == 0)
            throw new BenchException($"{folder} holds no NAME{Ending} with its NAME.test.csv.");
        return Completed(tables, peers);
    }

    /// <summary>The rows of a file of results. A column that it lacks is taken from the peers' file.</summary>
    public static ArenaFacts[] Stored(string results, string peers) => Completed([.. Read(results)], peers);

    public double? Number(string column) =>
        double.TryParse(this[column], CultureInfo.InvariantCulture, out double value) ? value : null;

    private static ArenaFacts[] Completed(Dictionary<string, string>[] tables, string peers)
    {
        var stored = Read(peers).ToDictionary(row => row["name"]);
        foreach (Dictionary<string, string> table in tables)
        {
            foreach ((string column, string cell) in stored.GetValueOrDefault(table["name"], []))
            {
                // The peers' file also holds an earlier run of ours, which must not fill the gaps of this one.
                if (!ArenaCsv.IsMeasured(column))
                    table.TryAdd(column, cell);
            }
        }
        return Array.ConvertAll(tables, table => new ArenaFacts(table));
    }

    private static Dictionary<string, string> Named(string path) =>
        new() { ["name"] = Path.GetFileName(path)[..^Ending.Length] };

    private static IEnumerable<Dictionary<string, string>> Read(string path)
    {
        if (!File.Exists(path))
            throw new BenchException($"There is no file {path}.");
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        string[] header = parser.ReadFields() ?? [];
        if (!header.Contains("name"))
            throw new BenchException($"{path} has no column 'name'.");
        while (parser.ReadFields() is { } row)
            yield return header.Zip(row).ToDictionary();
    }
}
