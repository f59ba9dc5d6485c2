using System.Globalization;

namespace FastKernelCore.Cli;

/// <summary>
/// A command of fkc. Each method here adds one kind of argument, parsed the same way in every culture.
/// </summary>
internal abstract class Verb(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples { get; } = examples;

    public abstract void Run(Call call);

    public Argument<string> File(string name, string help, bool optional = false) =>
        Paths<string>(name, help, optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne);

    public Argument<string[]> Files(string name, string help) => Paths<string[]>(name, help, ArgumentArity.OneOrMore);

    public Option<string> Output(string value, string help, bool required)
    {
        Option<string> option = Text("--output", value, help);
        option.Aliases.Add("-o");
        option.Required = required;
        return option;
    }

    public Option<bool> Json() => Flag("--json", "Print one JSON object.");

    public Option<int?> Seed() => Whole("--seed", "N", "The seed of every random choice. Default: 0.", min: 0);

    public Option<int?> Threads() => Whole("--threads", "N", "The most threads to use. Default: every core.");

    public Option<bool> Flag(string name, string help) =>
        Added(new Option<bool>(name) { Arity = ArgumentArity.Zero }, null, help);

    public Option<string> Text(string name, string value, string help) =>
        Parsed(name, value, help, "a value", text => text is "" or ['-', '-', ..] ? null : text)!;

    public Option<string[]> Texts(string name, string value, string help) =>
        Added(new Option<string[]>(name), value, help);

    public Option<int?> Whole(string name, string value, string help, int min = 1, int max = int.MaxValue)
    {
        int? Parse(string text) =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int n) && n >= min && n <= max ? n : null;

        string range = max == int.MaxValue ? $"from {min}" : $"from {min} to {max}";
        return Parsed(name, value, help, $"a whole number {range}", Parse);
    }

    public Option<double?> Positive(string name, string value, string help) =>
        Number(name, value, help, "above 0", x => x > 0);

    /// <summary>A number between 0 and 1, and neither of those.</summary>
    public Option<double?> Share(string name, string value, string help) =>
        Number(name, value, help, "between 0 and 1", x => x is > 0 and < 1);

    public Option<double?> Number(string name, string value, string help, string range, Func<double, bool> allowed)
    {
        double? Parse(string text) => ParseNumber(text) is double x && allowed(x) ? x : null;

        return Parsed(name, value, help, $"a number {range}", Parse);
    }

    public Option<T?> Choice<T>(string name, string help, params (string Word, T Value)[] choices)
        where T : struct
    {
        string[] words = [.. choices.Select(choice => choice.Word)];
        T? Parse(string text)
        {
            int place = Array.IndexOf(words, text.ToLowerInvariant());
            return place >= 0 ? choices[place].Value : null;
        }

        Option<T?> option = Parsed(name, string.Join('|', words), help, $"one of {string.Join(", ", words)}", Parse);
        option.CompletionSources.Add(words);
        return option;
    }

    /// <summary>Two words, of which the first means true.</summary>
    public Option<Answer?> Either(string name, string help, string yes, string no) =>
        Choice(name, help, (yes, new Answer(true)), (no, new Answer(false)));

    /// <summary>One of many words, which the help lists after <paramref name="help"/>.</summary>
    public Option<string?> Word(string name, string help, IEnumerable<string> words) =>
        Parsed(name, "NAME", $"{help} One of: {string.Join(", ", words)}.", $"one of {string.Join(", ", words)}",
            text => words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase)));

    /// <summary>An option whose value <paramref name="parse"/> reads, or refuses with null.</summary>
    public Option<T?> Parsed<T>(string name, string value, string help, string expected, Func<string, T?> parse)
    {
        T? ParseOrComplain(System.CommandLine.Parsing.ArgumentResult result)
        {
            if (result.Tokens is not [var token])
                return default;
            T? parsed = parse(token.Value);
            if (parsed is null)
                result.AddError($"{name} takes {expected}, not '{token.Value}'.");
            return parsed;
        }

        return Added(new Option<T?>(name) { CustomParser = ParseOrComplain }, value, help);
    }

    /// <summary>A finite number without grouping, so that 1,5 is never read as 15.</summary>
    public static double? ParseNumber(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    private Argument<T> Paths<T>(string name, string help, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = help, Arity = arity };
        argument.Validators.Add(result =>
        {
            // The parser would take a mistyped option for a file.
            if (result.Tokens.FirstOrDefault(token => token.Value is "" or ['-', _, ..]) is { } token)
                result.AddError(token.Value is "" ? $"{name} is empty." : $"There is no option '{token.Value}'.");
        });
        Add(argument);
        return argument;
    }

    private Option<T> Added<T>(Option<T> option, string? value, string help)
    {
        option.HelpName = value;
        option.Description = help;
        Add(option);
        return option;
    }
}
