namespace FastKernelCore.Data;

/// <summary>What a cell's format makes of its number. A sheet stores dates and durations as numbers of days.</summary>
internal sealed class NumberFormat
{
    public static readonly NumberFormat Plain = new();

    private const double SecondsInDay = 86_400, DaysTo1904 = 1462;

    /// <summary>The day numbers of the start of the year 100, and of the last day of 9999.</summary>
    private const double FirstDay = -657_434, LastDay = 2_958_465;

    /// <summary>A format of hours and minutes on more days than this hides the date of a timestamp.</summary>
    private const double MaxClockDays = 1000;

    private static readonly NumberFormat Percent = new(), Date = new();

    /// <summary>A time of day, as in h:mm, and a duration whose hours pass 24, as in [h]:mm.</summary>
    private static readonly NumberFormat Clock = new(), Elapsed = new();

    /// <summary>The East Asian and Thai dates, which have an id and no code.</summary>
    private static readonly NumberFormat Regional = new();

    /// <summary>By the ids of ECMA-376, part 1, 18.8.30, unless the workbook gives the id a code of its own.</summary>
    public static NumberFormat Of(int id, string? code) => string.IsNullOrEmpty(code) ? BuiltIn(id) : Parse(code);

    public Cell CellOf(int column, double value, bool from1904)
    {
        if (this == Percent)
            return new Cell(column, CellKind.Percent, value);
        if (this == Plain || TimeOf(value, from1904) is not string time)
            return new Cell(column, CellKind.Number, value);
        return new Cell(column, CellKind.Time, this == Regional ? value : double.NaN, time);
    }

    private static NumberFormat BuiltIn(int id) => id switch
    {
        9 or 10 or 67 or 68 => Percent,
        (>= 14 and <= 17) or 22 => Date,
        (>= 18 and <= 21) or 45 or 47 => Clock,
        46 => Elapsed,
        (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => Regional,
        _ => Plain,
    };

    private static NumberFormat Parse(string code)
    {
        string symbols = Symbols(code.ToLowerInvariant()).Replace("general", "#", StringComparison.Ordinal);
        if (symbols.Contains('%'))
            return Percent;
        if (symbols.Contains('['))
            return Elapsed;

        // Letters among digits are a unit, as in 0.0 m; but seconds may have decimals.
        ReadOnlySpan<char> first = symbols.Split(';')[0].Split("s.0")[0];
        if (first.ContainsAny("0#?"))
            return Plain;
        if (first.ContainsAny('y', 'd'))
            return Date;
        if (first.ContainsAny('h', 's'))
            return Clock;
        return first.Contains('m') ? Date : Plain;
    }

    /// <summary>The code without its literal text, colours and locales. An elapsed time leaves its bracket.</summary>
    private static string Symbols(string code)
    {
        List<char> symbols = [];
        for (int i = 0; i < code.Length; i++)
        {
            if (code[i] is '"' or '[')
            {
                int end = code.IndexOf(code[i] == '"' ? '"' : ']', i + 1);
                if (end < 0)
                    end = code.Length;
                if (code[i] == '[' && end > i + 1 && !code.AsSpan((i + 1)..end).ContainsAnyExcept("hms"))
                    symbols.Add('[');
                i = end;
            }
            else if (code[i] is '\\' or '_' or '*')
            {
                // These take the next character: to show it, to leave its width, or to fill the cell with it.
                i++;
            }
            else
            {
                symbols.Add(code[i]);
            }
        }
        return new string([.. symbols]);
    }

    /// <summary>Null if the number is beyond the calendar.</summary>
    private string? TimeOf(double days, bool from1904)
    {
        double endDay = LastDay + 1 - (from1904 ? DaysTo1904 : 0);
        bool isInCalendar = days > FirstDay && days < endDay;
        if (!isInCalendar)
            return null;
        if (this == Elapsed || (this == Clock && Math.Abs(days) < MaxClockDays) || days is > 0 and < 1)
            return TimeCells.Duration((decimal)Math.Round(days * SecondsInDay * 1000) / 1000);

        // Excel counts a 29 February 1900, which never was.
        if (from1904)
            days += DaysTo1904;
        else if (days is >= 0 and < 60)
            days++;
        return TimeCells.Date(DateTime.FromOADate(Math.Min(days, LastDay + 0.99999)));
    }
}
