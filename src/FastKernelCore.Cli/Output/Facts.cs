using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FastKernelCore.Cli;

/// <summary>A command's result as named values, printed as JSON or as aligned lines.</summary>
internal sealed class Facts
{
    private const int MaxListed = 10;
    private readonly JsonObject _json = [];
    private readonly List<(string Name, JsonNode Value)> _lines = [];

    /// <summary>JSON has no NaN or infinity.</summary>
    public static JsonNode? Number(double? value) => value is double x && double.IsFinite(x) ? x : null;

    /// <summary>
    /// Four significant digits for people; more only before the point, or where four would round a share up to 1.
    /// </summary>
    public static string Short(double value)
    {
        string format = value switch
        {
            _ when Math.Abs(value) is >= 9999.5 and < 1e9 => "F0",
            >= 0.99995 and < 0.9999995 => "G6",
            _ => "G4",
        };
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    public static JsonArray List(IEnumerable<double> values) => new([.. values.Select(value => Number(value))]);

    public static JsonArray List(IEnumerable<string> values) => new([.. values.Select(value => (JsonNode)value)]);

    public static JsonArray Messages(IEnumerable<string> messages) => List(messages.Select(FlagNames.Translate));

    /// <summary>Adds a value to both forms. A null or an empty list gets no line.</summary>
    public Facts Add(string name, JsonNode? value, string? label = null)
    {
        if (value is not (null or JsonArray { Count: 0 }))
            _lines.Add((label ?? Words(name), value));
        return AddDetail(name, value);
    }

    /// <summary>Adds a line for people, where the JSON has the same in another shape.</summary>
    public Facts AddLine(string label, string text)
    {
        _lines.Add((label, text));
        return this;
    }

    /// <summary>Adds a value that only the JSON holds.</summary>
    public Facts AddDetail(string name, JsonNode? value)
    {
        _json[name] = value;
        return this;
    }

    public void Print(Terminal terminal, bool json)
    {
        if (json)
        {
            terminal.Output.WriteLine(_json.ToJsonString());
            return;
        }
        int width = _lines.Max(line => line.Name.Length) + 2;
        foreach ((string name, JsonNode value) in _lines)
            terminal.Output.WriteLine(name.PadRight(width) + Terminal.Printable(Text(value)));
    }

    private static string Words(string name) =>
        string.Concat(name.Select(c => char.IsAsciiLetterUpper(c) ? $" {char.ToLowerInvariant(c)}" : c.ToString()));

    private static string Text(JsonNode? value) => value switch
    {
        null => "none",
        JsonArray list => string.Join(", ", list.Take(MaxListed).Select(Text))
            + (list.Count > MaxListed ? $" and {list.Count - MaxListed} more" : ""),
        _ when value.GetValueKind() == JsonValueKind.String => value.GetValue<string>(),
        _ => value.AsValue().TryGetValue(out double number) ? Short(number) : value.ToJsonString(),
    };
}
