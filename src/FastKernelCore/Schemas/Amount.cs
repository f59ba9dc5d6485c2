using System.Globalization;

namespace FastKernelCore;

/// <summary>A number as it is written with a unit, a currency or an accountant's sign: 12 kg, $3, 12.41%, 12.5-, (7).</summary>
/// <param name="Digits">The number without its sign. Which mark is decimal is for the caller to know.</param>
/// <param name="Unit">Empty if there is only a sign.</param>
/// <param name="Negative">Whether a minus or brackets stand with it.</param>
/// <param name="Spaced">Whether a space stands between the number and a unit after it.</param>
internal readonly record struct Amount(string Digits, string Unit, bool Negative, bool Spaced)
{
    private const int LongestText = 64, LongestUnit = 12;

    private const string Currencies = " USD EUR GBP JPY CNY RMB CHF CAD AUD NZD SEK NOK DKK PLN CZK HUF RUB INR BRL MXN ZAR KRW"
        + " HKD SGD Rs Rs. Rp kr kr. zł Kč ";

    private const string Measures = " kg g mg µg μg ug ng t lb lbs oz km m cm mm µm μm um nm mi ft in yd l ml cl dl cc gal ha m2"
        + " m3 m² m³ cm2 cm3 cm² cm³ km2 km² sqft sqm s ms us µs ns sec min h hr hrs hour day week month year yr yrs Hz kHz MHz"
        + " GHz rpm bpm V mV kV mA mAh W mW kW MW Wh kWh MWh hp bhp J kJ cal kcal N kN Nm Pa hPa kPa MPa bar psi mmHg dB K kB MB"
        + " GB TB mph kph km/h m/s mpg kmpl km/l km/kg g/l mg/l mg/dl mmol/l ppm ppb px deg degC degF ";

    private static readonly (string Letters, decimal Factor)[] Magnitudes =
    [
        ("K", 1e3m), ("k", 1e3m), ("MM", 1e6m), ("M", 1e6m), ("mn", 1e6m), ("m", 1e6m), ("bn", 1e9m), ("B", 1e9m),
        ("b", 1e9m),
    ];

    /// <summary>Whether <paramref name="unit"/> is surely one, as the st of 1st and the b of 3b are not.</summary>
    public static bool IsKnown(string unit) => unit.Length > 0
        && (unit.Any(c => c is '%' or '‰' or '°' or '℃' or '℉' || IsCurrencySign(c))
            || Currencies.Contains($" {unit} ", StringComparison.Ordinal)
            || Measures.Contains($" {Singular(unit)} ",
                unit.Length == 1 ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase));

    /// <summary>Letter case and a plural s make no other unit, except that m and M are far apart.</summary>
    public static bool AreOneUnit(string a, string b) =>
        Singular(a).Equals(Singular(b), StringComparison.OrdinalIgnoreCase) && (a is not (['m' or 'M'] or ['m' or 'M', _])
            || a[0] == b[0]);

    /// <summary>A currency, or nothing, and the factor that stands with it: $ and 1000 for $K.</summary>
    public static (string Unit, decimal Factor) Magnitude(string unit)
    {
        foreach ((string letters, decimal factor) in Magnitudes)
        {
            if (unit.EndsWith(letters, StringComparison.Ordinal) && IsMoney(unit[..^letters.Length]))
                return (unit[..^letters.Length], factor);
            if (unit.StartsWith(letters, StringComparison.Ordinal) && IsMoney(unit[letters.Length..]))
                return (unit[letters.Length..], factor);
        }
        return (unit, 1);

        static bool IsMoney(string rest) => rest is "" || IsCurrency(rest);
    }

    /// <summary>Null if <paramref name="written"/> has no such shape.</summary>
    public static Amount? Split(ReadOnlySpan<char> written)
    {
        if (written.Length > LongestText)
            return null;
        Span<char> text = stackalloc char[written.Length];
        for (int i = 0; i < text.Length; i++)
            text[i] = Spelling.Narrow(written[i]);
        int start = text.IndexOfAnyInRange('0', '9');
        if (start < 0)
            return null;
        int end = EndOfNumber(text, start);
        if (text[..start] is ['.' or ','] or [.., not (>= 'A' and <= 'z'), '.' or ','])
            start--;
        ReadOnlySpan<char> before = text[..start].Trim(), after = text[end..].Trim();
        int minuses = TakeSigns(ref before, ref after);
        if (minuses > 1 || !(before.IsEmpty || IsCurrency(before)) || !(after.IsEmpty || IsUnit(after)))
            return null;
        string digits = text[start..end].ToString();

        // Those who write these currencies first use a decimal point.
        return new Amount(before is "$" or "£" or "¥" or "US$" ? Ungrouped(digits) : digits, string.Concat(before, after),
            minuses == 1, end < text.Length && char.IsWhiteSpace(text[end]));
    }

    /// <summary>The value with a decimal point; null if the digits are no such number, or are ambiguous, as 1,234 is.</summary>
    public double? WithPoint() => (Negative ? -1 : 1)
        * Notation.Finite(Digits.Contains('.') || Digits.AsSpan().Count(',') > 1 ? Ungrouped(Digits) : Digits);

    /// <summary>Whether a column's name ends in this unit, as mass (kg) and price_usd do.</summary>
    public bool IsNamedIn(string name) =>
        name.Split(['_', ' ', '(', ')', '[', ']', ','], StringSplitOptions.RemoveEmptyEntries) is [_, .., string last]
        && IsKnown(Unit) && (AreOneUnit(last, Unit)
            || (last.ToUpperInvariant(), Unit) is ("USD", "$") or ("EUR", "€") or ("GBP", "£") or ("PCT" or "PERCENT", "%"));

    private static string Singular(string unit) => unit is [_, _, _, .., 's' or 'S'] ? unit[..^1] : unit;

    private static bool IsCurrencySign(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    private static int EndOfNumber(ReadOnlySpan<char> text, int end)
    {
        while (true)
        {
            int step = text[end..] switch
            {
                [>= '0' and <= '9', ..] => 1,
                ['.' or ',' or '\'' or ' ' or '\u00A0' or '\u202F' or 'e' or 'E', >= '0' and <= '9', ..] => 2,
                ['e' or 'E', '+' or '-', >= '0' and <= '9', ..] => 3,
                _ => 0,
            };
            if (step == 0)
                return end;
            end += step;
        }
    }

    private static int TakeSigns(ref ReadOnlySpan<char> before, ref ReadOnlySpan<char> after)
    {
        int minuses = 0;
        if (before is ['(', ..] or [.., '('] && after is [')', ..] or [.., ')'])
        {
            before = (before[0] == '(' ? before[1..] : before[..^1]).Trim();
            after = (after[0] == ')' ? after[1..] : after[..^1]).Trim();
            minuses++;
        }
        if (before is ['-' or '+', ..] or [.., '-' or '+'])
        {
            minuses += before.Count('-');
            before = (before[0] is '-' or '+' ? before[1..] : before[..^1]).Trim();
        }
        if (after is ['-', ' ', ..] or [.., '-'])
        {
            after = (after[0] == '-' ? after[1..] : after[..^1]).Trim();
            minuses++;
        }
        return minuses;
    }

    private static bool IsCurrency(ReadOnlySpan<char> text) =>
        (text.Length <= 3 && IsCurrencySign(text[^1]) && !text[..^1].ContainsAnyExceptInRange('A', 'Z'))
        || (!text.Contains(' ') && Currencies.Contains($" {text} ", StringComparison.Ordinal));

    private static bool IsUnit(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            bool starts = char.IsLetter(c) || c is '%' or '‰' or '°' or '℃' or '℉' or '㎡' or '/' || IsCurrencySign(c);
            if (!starts && !(i > 0 && (c is '²' or '³' or '^' or '·' or '.' || (c is '2' or '3' && i == text.Length - 1))))
                return false;
        }
        return text.Length <= LongestUnit;
    }

    private static string Ungrouped(string digits)
    {
        string[] groups = digits.Split('.')[0].Split(',');
        bool grouped = groups is [{ Length: >= 1 and <= 3 } and not ['0', ..], _, ..]
            && groups.Skip(1).All(group => group.Length == 3) && digits.AsSpan().Count(',') == groups.Length - 1;
        return grouped ? digits.Replace(",", "", StringComparison.Ordinal) : digits;
    }
}
