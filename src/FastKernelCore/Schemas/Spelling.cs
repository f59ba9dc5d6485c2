using System.Globalization;
using System.Text;

namespace FastKernelCore;

/// <summary>Keys under which the spellings of one value meet.</summary>
internal static class Spelling
{
    private const int ExactDigits = 15;

    /// <summary>
    /// Drops what never tells two values apart: how accents are stored, full-width and typographic forms, runs of spaces,
    /// single quotes around it, a final full stop, and the .0 of a whole number.
    /// </summary>
    public static string Plain(ReadOnlySpan<char> text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (char written in text)
        {
            char c = Narrow(written);
            if (char.IsWhiteSpace(c))
                plain.Append(plain is [.., not ' '] ? " " : "");
            else if (char.IsAscii(c))
                plain.Append(c, char.IsControl(c) ? 0 : 1);
            else if (c is not ('\u200B' or '\uFEFF' or '\u00AD'))
                Accents.AppendDecomposed(plain, c);
        }
        string key = plain.ToString().TrimEnd();
        if (key is ['\'', _, .., '\''])
            key = key[1..^1];
        if (key is [.., not '.', '.'])
            return key[..^1];
        return key.AsSpan().TrimEnd('0') is [.., _, '.'] whole && !whole[..^1].TrimStart('-').ContainsAnyExceptInRange('0', '9')
            ? key[..(whole.Length - 1)]
            : key;
    }

    /// <summary>Also drops letter case and the way that a number is written. True is 1, and false is 0.</summary>
    public static string Loose(ReadOnlySpan<char> text)
    {
        string plain = Plain(text);
        if (bool.TryParse(plain, out bool truth))
            return truth ? "1" : "0";
        return plain.Count(char.IsAsciiDigit) is > 0 and <= ExactDigits && Notation.Finite(plain) is double value
            ? (value + 0.0).ToString(CultureInfo.InvariantCulture)
            : plain.ToUpperInvariant();
    }

    /// <summary>The ASCII character for which a full-width or typographic one stands.</summary>
    public static char Narrow(char c) => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
        '‘' or '’' => '\'',
        '“' or '”' => '"',
        (>= '\u2010' and <= '\u2014') or '−' => '-',
        _ => c,
    };
}
