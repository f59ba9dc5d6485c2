using System.Globalization;
using System.Text;

namespace FastKernelCore;

/// <summary>
/// Numbers as people write them: with either decimal mark, grouped thousands or a typographic minus.
/// </summary>
internal static class WrittenNumber
{
    private const int MaxLength = 400;
    private const string Signs = "-+−";

    /// <summary>The value with the given decimal mark, or NaN. Thousands may be grouped.</summary>
    public static double Parse(ReadOnlySpan<char> text, bool comma)
    {
        if (text.Length is 0 or > MaxLength)
            return double.NaN;
        if (IsInfinity(text))
            return double.PositiveInfinity;
        if (!IsNumber(text, comma))
            return double.NaN;
        char decimalMark = comma ? ',' : '.';
        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        foreach (char c in text)
        {
            if (c == decimalMark)
                plain[length++] = '.';
            else if (c is '−' or '-' or '+' or 'e' or 'E' or (>= '0' and <= '9'))
                plain[length++] = c == '−' ? '-' : c;
        }
        return double.Parse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>The value with a decimal point if the text can have one, else with a comma; or NaN.</summary>
    public static double Parse(ReadOnlySpan<char> text)
    {
        double withPoint = Parse(text, comma: false);
        return double.IsNaN(withPoint) ? Parse(text, comma: true) : withPoint;
    }

    /// <summary>True for 1,5 and 1.234,5; false for 1.5; null if both decimal marks fit, or neither.</summary>
    public static bool? ProvesComma(ReadOnlySpan<char> text)
    {
        bool fitsComma = IsNumber(text, comma: true);
        bool fitsPoint = IsNumber(text, comma: false);
        return fitsComma == fitsPoint ? null : fitsComma;
    }

    /// <summary>Whether the text is like 1,234 or 1.234, whose mark may be decimal or may group thousands.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text)
    {
        text = text.SkipOne(Signs);
        return text is [not '0', .., '.' or ',', _, _, _] and { Length: <= 7 }
            && text[..^4].IsDigits() && text[^3..].IsDigits();
    }

    private static bool IsInfinity(ReadOnlySpan<char> text)
    {
        text = text.SkipOne(Signs);
        return text is "∞" || Ascii.EqualsIgnoreCase(text, "inf") || Ascii.EqualsIgnoreCase(text, "infinity");
    }

    /// <summary>Whole digits, a fraction or both, with perhaps a sign and an exponent.</summary>
    private static bool IsNumber(ReadOnlySpan<char> text, bool comma)
    {
        text = text.SkipOne(Signs);
        int wholeLength = LengthOfWholePart(text, groupMark: comma ? '.' : ',');
        ReadOnlySpan<char> rest = text[wholeLength..];
        int fractionLength = 0;
        if (rest.StartsWith(comma ? ',' : '.'))
        {
            fractionLength = rest[1..].CountLeadingDigits();
            rest = rest[(1 + fractionLength)..];

            // "5." is a number, but "5," is not.
            if (comma && fractionLength == 0)
                return false;
        }
        if (wholeLength + fractionLength == 0)
            return false;
        return rest.IsEmpty || (rest[0] is 'e' or 'E' && rest[1..].SkipOne(Signs).IsDigits());
    }

    private static int LengthOfWholePart(ReadOnlySpan<char> text, char groupMark)
    {
        int length = text.CountLeadingDigits();
        if (length is 0 or > 3 || text[0] == '0')
            return length;
        while (StartsWithGroup(text[length..], groupMark))
            length += 4;
        return length;
    }

    private static bool StartsWithGroup(ReadOnlySpan<char> text, char groupMark) =>
        !text.IsEmpty
        && (text[0] == groupMark || text[0] is ' ' or '\'' or '’' or '\u00A0' or '\u202F')
        && text[1..].CountLeadingDigits() == 3;
}
