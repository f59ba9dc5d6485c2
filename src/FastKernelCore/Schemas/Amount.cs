using System.Globalization;

namespace FastKernelCore;

/// <summary>A number with a unit, a currency or an accountant's sign: 12 kg, $3, 12.41%, 12.5-, (7).</summary>
/// <param name="Digits">The number without its sign. Which mark is decimal is for the caller to know.</param>
/// <param name="Unit">Empty if there is only a sign.</param>
/// <param name="Negative">Whether a minus or brackets stand with it.</param>
/// <param name="Spaced">Whether a space stands between the number and a unit after it.</param>
internal readonly record struct Amount(string Digits, string Unit, bool Negative, bool Spaced)
{
    private const int MaxTextLength = 64, MaxUnitLength = 12;

    // Each entry of these two lists has a space on both sides, so that a search finds only whole entries.
    private const string Currencies =
        " USD EUR GBP JPY CNY RMB CHF CAD AUD NZD SEK NOK DKK PLN CZK HUF RUB INR BRL MXN ZAR KRW HKD SGD"
        + " Rs Rs. Rp kr kr. zł Kč ";

    private const string Measures =
        " kg g mg µg μg ug ng t lb lbs oz km m cm mm µm μm um nm mi ft in yd l ml cl dl cc gal"
        + " ha m2 m3 m² m³ cm2 cm3 cm² cm³ km2 km² sqft sqm"
        + " s ms us µs ns sec min h hr hrs hour day week month year yr yrs Hz kHz MHz GHz rpm bpm"
        + " V mV kV mA mAh W mW kW MW Wh kWh MWh hp bhp J kJ cal kcal N kN Nm Pa hPa kPa MPa bar psi mmHg dB K"
        + " kB MB GB TB mph kph km/h m/s mpg kmpl km/l km/kg g/l mg/l mg/dl mmol/l ppm ppb px deg degC degF ";

    private static readonly (string Letters, decimal Factor)[] Magnitudes =
    [
        ("K", 1e3m), ("k", 1e3m), ("MM", 1e6m), ("M", 1e6m), ("mn", 1e6m), ("m", 1e6m), ("bn", 1e9m), ("B", 1e9m),
        ("b", 1e9m),
    ];

    /// <summary>Whether <paramref name="unit"/> is surely one, as the st of 1st and the b of 3b are not.</summary>
    public static bool IsKnown(string unit)
    {
        if (unit.Length == 0)
            return false;
        var letterCase = unit.Length == 1 ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return unit.Any(IsUnitSign)
            || Currencies.Contains($" {unit} ", StringComparison.Ordinal)
            || Measures.Contains($" {Singular(unit)} ", letterCase);
    }

    /// <summary>Letter case and a plural s make no other unit, except that m (milli) is not M (mega).</summary>
    public static bool AreOneUnit(string a, string b)
    {
        if (!Singular(a).Equals(Singular(b), StringComparison.OrdinalIgnoreCase))
            return false;
        bool mayBeMilliOrMega = a is ['m' or 'M'] or ['m' or 'M', _];
        return !mayBeMilliOrMega || a[0] == b[0];
    }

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
        if (written.Length > MaxTextLength)
            return null;
        Span<char> text = stackalloc char[written.Length];
        for (int i = 0; i < text.Length; i++)
            text[i] = Spelling.Narrow(written[i]);
        int start = text.IndexOfAnyInRange('0', '9');
        if (start < 0)
            return null;
        int end = EndOfNumber(text, start);

        // The mark in .5 belongs to the number, but that in Rs.5 to the currency.
        if (text[..start] is ['.' or ','] or [.., not (>= 'A' and <= 'z'), '.' or ','])
            start--;
        ReadOnlySpan<char> before = text[..start].Trim();
        ReadOnlySpan<char> after = text[end..].Trim();
        int minuses = TakeSigns(ref before, ref after);
        if (minuses > 1 || !(before.IsEmpty || IsCurrency(before)) || !(after.IsEmpty || IsUnit(after)))
            return null;
        string digits = text[start..end].ToString();

        // Those who write these currencies first use a decimal point.
        if (before is "$" or "£" or "¥" or "US$")
            digits = Ungrouped(digits);
        bool spaced = end < text.Length && char.IsWhiteSpace(text[end]);
        return new Amount(digits, string.Concat(before, after), Negative: minuses == 1, spaced);
    }

    /// <summary>The value with a decimal point; null if it has none such, or is ambiguous, as 1,234 is.</summary>
    public double? WithPoint()
    {
        bool commasGroup = Digits.Contains('.') || Digits.AsSpan().Count(',') > 1;
        double? size = Notation.Finite(commasGroup ? Ungrouped(Digits) : Digits);
        return Negative ? -size : size;
    }

    /// <summary>Whether a column's name ends in this unit, as mass (kg) and price_usd do.</summary>
    public bool IsNamedIn(string name)
    {
        string[] words = name.Split(['_', ' ', '(', ')', '[', ']', ','], StringSplitOptions.RemoveEmptyEntries);
        return words is [_, .., string last] && IsKnown(Unit) && (AreOneUnit(last, Unit) || SignNamed(last) == Unit);
    }

    private static string? SignNamed(string word) => word.ToUpperInvariant() switch
    {
        "USD" => "$",
        "EUR" => "€",
        "GBP" => "£",
        "PCT" or "PERCENT" => "%",
        _ => null,
    };

    private static string Singular(string unit) => unit is [_, _, _, .., 's' or 'S'] ? unit[..^1] : unit;

    private static bool IsCurrencySign(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    private static bool IsUnitSign(char c) => c is '%' or '‰' or '°' or '℃' or '℉' || IsCurrencySign(c);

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

    /// <summary>Takes brackets and signs off the text around a number, and returns how many make it negative.</summary>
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

    /// <summary>A sign after at most two capitals, as in $ and US$, or a code such as EUR.</summary>
    private static bool IsCurrency(ReadOnlySpan<char> text) =>
        (text.Length <= 3 && IsCurrencySign(text[^1]) && !text[..^1].ContainsAnyExceptInRange('A', 'Z'))
        || (!text.Contains(' ') && Currencies.Contains($" {text} ", StringComparison.Ordinal));

    private static bool IsUnit(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            bool mayStart = char.IsLetter(c) || IsUnitSign(c) || c is '㎡' or '/';
            bool mayFollow = c is '²' or '³' or '^' or '·' or '.' || (c is '2' or '3' && i == text.Length - 1);
            if (!mayStart && !(i > 0 && mayFollow))
                return false;
        }
        return text.Length <= MaxUnitLength;
    }

    /// <summary>The digits without their commas, if those group thousands.</summary>
    private static string Ungrouped(string digits)
    {
        string[] groups = digits.Split('.')[0].Split(',');
        bool grouped = groups is [{ Length: >= 1 and <= 3 } and not ['0', ..], _, ..]
            && groups.Skip(1).All(group => group.Length == 3)
            && digits.AsSpan().Count(',') == groups.Length - 1;
        return grouped ? digits.Replace(",", "", StringComparison.Ordinal) : digits;
    }
}
