using System.Globalization;
using System.Text;

namespace FastKernelCore;

/// <summary>C source under construction: macros, constant tables, and the parts in the folder Parts.</summary>
internal sealed class CText
{
    private const int Width = 120;

    private readonly StringBuilder _text = new();

    /// <summary>A string literal. Its escapes also keep it from ending a comment, or from forming a trigraph.</summary>
    public static string Quoted(string text) => $"\"{string.Concat(text.EnumerateRunes().Select(Escaped))}\"";

    /// <summary>The same for a comment, where letters of other scripts can stay.</summary>
    public static string Readable(string text) =>
        $"\"{string.Concat(text.EnumerateRunes().Select(c => Rune.IsLetter(c) ? c.ToString() : Escaped(c)))}\"";

    public static string Literal(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Literal(double value) => value switch
    {
        double.NaN => "NAN",
        double.PositiveInfinity => "HUGE_VAL",
        double.NegativeInfinity => "-HUGE_VAL",
        _ => WithPoint(value.ToString(CultureInfo.InvariantCulture)),
    };

    public void Line(string line) => _text.Append(line).Append('\n');

    public void Define(string name, bool value) => Define(name, value ? 1 : 0);

    public void Define(string name, int value) => Line($"#define {name} {Literal(value)}");

    public void Define(string name, double value) => Line($"#define {name} ({Literal(value)})");

    public void Define(string name, float value) => Line($"#define {name} ({SingleLiteral(value)})");

    public void Integers(string name, IEnumerable<int> values) => Table("int", name, values.Select(Literal));

    public void Doubles(string name, IEnumerable<double> values) => Table("double", name, values.Select(Literal));

    public void Floats(string name, IEnumerable<double> values) => Table("float", name, values.Select(SingleLiteral));

    public void Table(string type, string name, IEnumerable<string> items)
    {
        Line($"static const {type} {name}[] = {{");
        int start = _text.Length;
        _text.Append("   ");
        foreach (string item in items)
        {
            if (_text.Length - start + item.Length + 2 > Width)
            {
                start = _text.Length + 1;
                _text.Append("\n   ");
            }
            _text.Append(' ').Append(item).Append(',');
        }
        Line("\n};");
    }

    public void Part(string name)
    {
        using var reader = new StreamReader(typeof(CText).Assembly.GetManifestResourceStream($"{name}.c")!);
        Line($"\n{reader.ReadToEnd()}");
    }

    public override string ToString() => _text.ToString();

    private static string SingleLiteral(double value) => float.IsFinite((float)value)
        ? WithPoint(((float)value).ToString(CultureInfo.InvariantCulture)) + "f"
        : throw new NotSupportedException("The model has a value that is too large for a float in C.");

    private static string WithPoint(string number) => number.AsSpan().ContainsAny('.', 'E') ? number : number + ".0";

    private static string Escaped(Rune letter)
    {
        if (letter.Value is >= ' ' and <= '~' and not ('"' or '\\' or '?' or '*'))
            return letter.ToString();
        static string Octal(byte value) => "\\" + Convert.ToString(value, toBase: 8).PadLeft(3, '0');
        return string.Concat(Encoding.UTF8.GetBytes(letter.ToString()).Select(Octal));
    }
}
