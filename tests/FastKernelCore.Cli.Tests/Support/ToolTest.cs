using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace FastKernelCore.Cli.Tests;

/// <summary>
/// Runs fkc in this process, on files in a folder of the test's own. A word such as ~/a.csv names one.
/// </summary>
public abstract class ToolTest : IDisposable
{
    protected const string Fixed = "--centers 20 --sigma 2 --cost 100";

    /// <summary>The default fit with fewer members and steps, for tests that are about something else.</summary>
    protected const string Quick = "--effort quick";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fkc-");

    /// <summary>Writes classes.csv (a ring around a blob) and numbers.csv (a plane and a parabola).</summary>
    protected ToolTest()
    {
        var random = new Random(1);
        Points = [.. Enumerable.Range(0, 90)
            .Select(i => (Radius: i % 2 * 2 + random.NextDouble(), Angle: 7 * random.NextDouble()))
            .Select(point => new[] { point.Radius * Math.Cos(point.Angle), point.Radius * Math.Sin(point.Angle) })
            .Select(point => Array.ConvertAll(point, value => Math.Round(value, 2)))];
        Write("classes.csv", "a,b,kind\n" + Table((a, b, i) => $"{a},{b},{(i % 2 == 0 ? "blob" : "ring")}"));
        Write("numbers.csv", "a,b,u,v\n" + Table((a, b, _) => $"{a},{b},{2 * a - b},{a * a}"));
    }

    protected double[][] Points { get; }

    protected string[] Files => [.. _folder.GetFiles().Select(file => file.Name).Order()];

    public static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string Table(Func<double, double, int, FormattableString> line) =>
        string.Concat(Points.Select((point, i) => FormattableString.Invariant(line(point[0], point[1], i)) + "\n"));

    protected string PathOf(string name) => Path.Combine(_folder.FullName, name);

    protected void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    protected string Read(string name) => File.ReadAllText(PathOf(name));

    protected string[] Words(string line)
    {
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(words, word => word is ['~', '/', .. var name] ? PathOf(name) : word);
    }

    protected Outcome Try(
        string line, string input = "", bool watched = false, CancellationToken cancellation = default)
    {
        using StringWriter output = new(), error = new();
        byte[] bytes = Encoding.UTF8.GetBytes(input);
        using var terminal = new Terminal(() => new MemoryStream(bytes), output, error, watched);
        int code = Tool.Run(Words(line), terminal, cancellation);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    protected Outcome Run(string line, string input = "")
    {
        Outcome outcome = Try(line, input);
        Assert.True(outcome.Code == 0, $"{line}: {outcome.Error}");
        return outcome;
    }

    protected JsonNode Json(string line, string input = "") => JsonNode.Parse(Run(line + " --json", input).Output)!;
}
