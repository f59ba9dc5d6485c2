using System.Globalization;
using System.Text.RegularExpressions;

namespace FastKernelCore;

/// <summary>Numbers as people write them: with either decimal mark, grouped thousands or a typographic minus.</summary>
internal static partial class WrittenNumber
{
    /// <summary>The value of <paramref name="text"/> with the given decimal mark, or NaN. Thousands may be grouped.</summary>
    public static double Parse(ReadOnlySpan<char> text, bool comma)
    {
        if (text.Length is 0 or > 400)
            return double.NaN;
        if (Infinity().IsMatch(text))
            return double.PositiveInfinity;
        if (!(comma ? WithComma() : WithPoint()).IsMatch(text))
            return double.NaN;
        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        foreach (char c in text)
        {
            if (c == (comma ? ',' : '.'))
                plain[length++] = '.';
            else if (c is '−' or '-' or '+' or 'e' or 'E' or (>= '0' and <= '9'))
                plain[length++] = c == '−' ? '-' : c;
        }
        return double.Parse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The value of <paramref name="text"/> with a decimal point if it can have one, else with a comma; or NaN.
    /// </summary>
    public static double Parse(ReadOnlySpan<char> text) =>
        Parse(text, comma: false) is var value && !double.IsNaN(value) ? value : Parse(text, comma: true);

    /// <summary>The decimal mark that <paramref name="text"/> proves, as 1,5 and 1.234,5 do; otherwise null.</summary>
    public static bool? ProvesComma(ReadOnlySpan<char> text) =>
        WithComma().IsMatch(text) is var comma && comma != WithPoint().IsMatch(text) ? comma : null;

    /// <summary>Matches 1,234 and 1.234, where the mark may be decimal or may group thousands.</summary>
    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    public static partial Regex Ambiguous();

    [GeneratedRegex(@"^[-+−]?(inf|infinity|∞)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Infinity();

    [GeneratedRegex(@"^[-+−]?(([0-9]+|[1-9][0-9]{0,2}([, '’\u00A0\u202F][0-9]{3})+)(\.[0-9]*)?|\.[0-9]+)([eE][-+−]?[0-9]+)?\z")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^[-+−]?(([0-9]+|[1-9][0-9]{0,2}([. '’\u00A0\u202F][0-9]{3})+)(,[0-9]+)?|,[0-9]+)([eE][-+−]?[0-9]+)?\z")]
    private static partial Regex WithComma();
}
