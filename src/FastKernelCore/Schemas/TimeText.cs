namespace FastKernelCore;

/// <summary>
/// Reads dates and durations from text, whatever the machine's culture and time zone. Allocates nothing.
/// </summary>
/// <remarks>
/// A date without an offset is taken as UTC, so that its hour and weekday are those that were written.
/// </remarks>
internal ref struct TimeText(ReadOnlySpan<char> text)
{
    private const int MaxLength = 64, MaxDays = 1_000_000;

    // As in POSIX, 68 is 2068 and 69 is 1969.
    private const int FirstShortYear = 69;

    private static readonly string[] Months =
    [
        "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November",
        "December",
    ];

    private static readonly string[] Weekdays =
        ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

    private ReadOnlySpan<char> _rest = text;

    /// <summary>
    /// Unix seconds for a date, and seconds for a duration; null unless the text is one in this notation.
    /// </summary>
    public static double? Seconds(ReadOnlySpan<char> text, TimeNotation notation) =>
        (double?)Read(text).Ticks(notation) / TimeSpan.TicksPerSecond;

    public static WrittenTime Read(ReadOnlySpan<char> text)
    {
        if (text.Length is < 3 or > MaxLength)
            return default;
        var date = new TimeText(text);
        if (date.TakeDateAndTime() is { IsDate: true } written && date._rest.IsEmpty)
            return written;
        var duration = new TimeText(text);
        long? ticks = duration.TakeDuration();
        return duration._rest.IsEmpty ? new WrittenTime { Duration = ticks } : default;
    }

    private static long? TicksOf(int year, int month, int day)
    {
        if (year is < 1 or > 9999 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return null;
        return new DateTime(year, month, day).Ticks - DateTime.UnixEpoch.Ticks;
    }

    private static WrittenTime Day(int year, int month, int day)
    {
        long? ticks = TicksOf(year, month, day);
        return new WrittenTime { DayFirst = ticks, MonthFirst = ticks };
    }

    private WrittenTime TakeDateAndTime()
    {
        if (TakeName(Weekdays) > 0)
            Skip(",. ");
        int month = TakeName(Months);
        WrittenTime date = month > 0 ? TakeAfterMonth(month) : TakeFromNumber();
        if (_rest.IsEmpty || !date.IsDate)
            return date;
        if (!Take('T') && !Skip(" ,_:"))
            return default;
        Take("at ");
        return TakeClock(maxHours: 24) is long clock && TakeOffset() is long offset
            ? date.Plus(clock - offset)
            : default;
    }

    /// <summary>March 2024, March 5th, 2024, or Mar 5 10:00:00 2024.</summary>
    private WrittenTime TakeAfterMonth(int month)
    {
        Skip(" .-/,");
        int number = TakeNumber(out int digits);
        if (digits == 4)
            return Day(number, month, 1);
        SkipOrdinal();
        if (digits > 2 || !Skip(" ,-/"))
            return default;
        if (_rest is not [_, _, ':', ..])
            return Day(TakeYear(out _), month, number);
        long? time = TakeClock(maxHours: 24) - TakeOffset();
        Skip(" ");
        return time is long ticks ? Day(TakeYear(out _), month, number).Plus(ticks) : default;
    }

    /// <summary>5 March 2024, 05/03/24, 2024-03-05 or 20240305T1030.</summary>
    private WrittenTime TakeFromNumber()
    {
        int first = TakeNumber(out int digits);
        if (digits == 8 && _rest is ['T', _, _, _, _, ..])
            return TakeBasicTime(Day(first / 10_000, first / 100 % 100, first % 100));
        if (digits == 4)
            return TakeAfterYear(first);
        if (digits is not (1 or 2))
            return default;
        SkipOrdinal();
        char mark = _rest.IsEmpty ? default : _rest[0];
        Skip("-/. ");
        if (TakeName(Months) is > 0 and int month)
        {
            Skip("-/., ");
            return Day(TakeYear(out _), month, first);
        }
        int second = TakeNumber(out int secondDigits);
        if (mark is not ('-' or '/' or '.') || secondDigits is not (1 or 2) || !Take(mark))
            return default;
        Take(' ');
        int year = TakeYear(out bool isShort);

        // 1.2.10 is a version.
        if (mark == '.' && isShort && digits + secondDigits < 4)
            return default;
        return new WrittenTime
        {
            DayFirst = TicksOf(year, second, first),
            MonthFirst = TicksOf(year, first, second),
            IsDotted = mark == '.',
            HasShortYear = isShort,
        };
    }

    /// <summary>2024-03-05, 2024/Mar/5, 2024年3月5日, or the month 2024-03.</summary>
    private WrittenTime TakeAfterYear(int year)
    {
        if (_rest is not [('-' or '/' or '.' or '年') and char mark, ..])
            return default;
        Take(mark);
        Take(' ');
        bool isWholeMonth = mark is '-' or '/' && _rest.Length is 2 or 3 && year is >= 1800 and < 2200;
        int month = TakeName(Months);
        if (month == 0)
            month = TakeNumber(out _);
        if (_rest.IsEmpty)
            return isWholeMonth ? Day(year, month, 1) : default;
        if (!Take(mark == '年' ? '月' : mark))
            return default;
        Take(' ');
        int day = TakeNumber(out int digits);
        Take(mark == '年' ? '日' : '.');
        return digits <= 2 ? Day(year, month, day) : default;
    }

    /// <summary>The T103000Z of ISO 8601's form without marks.</summary>
    private WrittenTime TakeBasicTime(WrittenTime date)
    {
        Take('T');
        int clock = TakeNumber(out int digits);
        if (digits == 4)
            clock *= 100;
        int hours = clock / 10_000;
        int minutes = clock / 100 % 100;
        int seconds = clock % 100;
        if (digits is not (4 or 6) || hours > 23 || minutes > 59 || seconds > 60)
            return default;
        long ticks = new TimeSpan(hours, minutes, seconds).Ticks + TakeFraction();
        return TakeOffset() is long offset ? date.Plus(ticks - offset) : default;
    }

    /// <summary>1:30, 36:00:05.5, 2:15 PM, 1.12:00:00, 2 days 03:00:00 or PT1H30M.</summary>
    private long? TakeDuration()
    {
        int sign = Take('-') ? -1 : 1;
        if (Take('P'))
            return sign * TakeIsoDuration();
        TimeText start = this;
        int days = TakeNumber(out _);
        bool mayBeDays = days is >= 0 and < MaxDays;

        // pandas signs the days alone: -1 days +23:00:00 is minus one hour. .NET signs the whole.
        if (mayBeDays && (Take(" days") || Take(" day")) && Skip(", +"))
            return sign * days * TimeSpan.TicksPerDay + TakeClock(maxHours: 23);
        if (mayBeDays && _rest is ['.', _, _, ':', _, _, ':', ..] && Take('.'))
            return sign * (days * TimeSpan.TicksPerDay + TakeClock(maxHours: 23));
        this = start;
        return sign * TakeClock(maxHours: 24 * MaxDays);
    }

    /// <summary>Years and months have no fixed length, so they make no duration.</summary>
    private long? TakeIsoDuration()
    {
        long? total = null;
        bool inTime = false;
        while (!_rest.IsEmpty)
        {
            inTime |= Take('T');
            int whole = TakeNumber(out _);
            double count = whole + (double)TakeFraction() / TimeSpan.TicksPerSecond;
            long unit = _rest switch
            {
                ['D', ..] when !inTime => TimeSpan.TicksPerDay,
                ['H', ..] when inTime => TimeSpan.TicksPerHour,
                ['M', ..] when inTime => TimeSpan.TicksPerMinute,
                ['S', ..] when inTime => TimeSpan.TicksPerSecond,
                _ => 0,
            };
            if (whole < 0 || unit == 0 || count * unit + (total ?? 0) > MaxDays * TimeSpan.TicksPerDay)
                return null;
            _rest = _rest[1..];
            total = (total ?? 0) + (long)Math.Round(count * unit);
        }
        return total;
    }

    private long? TakeClock(int maxHours)
    {
        int hours = TakeNumber(out _);
        int minutes = Take(':') ? TakeSixtieths() : -1;
        if (hours < 0 || hours > maxHours || minutes < 0)
            return null;

        // A fraction belongs to seconds, so the lap time 1:23.456 starts with minutes.
        if (_rest is ['.', >= '0' and <= '9', ..])
            return hours * TimeSpan.TicksPerMinute + minutes * TimeSpan.TicksPerSecond + TakeFraction();
        int seconds = Take(':') ? TakeSixtieths() : 0;
        long fraction = TakeFraction();
        TimeText beforeSuffix = this;
        Skip(" \u00A0\u202F");
        bool morning = Take("am") || Take("a.m.");
        bool afternoon = !morning && (Take("pm") || Take("p.m."));
        if (seconds < 0 || ((morning || afternoon) && hours > 12))
            return null;
        if (morning || afternoon)
            hours = hours % 12 + (afternoon ? 12 : 0);
        else
            this = beforeSuffix;
        return new TimeSpan(hours, minutes, seconds).Ticks + fraction;
    }

    /// <summary>Z, UTC, +02:00 or GMT+2; 0 if there is none, and null if it is malformed.</summary>
    private long? TakeOffset()
    {
        Skip(" ");
        _ = Take('Z') || Take("UTC") || Take("GMT");
        int sign = Take('-') ? -1 : 1;
        if (sign > 0 && !Take('+'))
            return 0;
        int hours = TakeNumber(out int digits);
        int minutes = Take(':') ? TakeSixtieths() : 0;
        if (digits == 4)
            hours = Math.DivRem(hours, 100, out minutes);
        return hours is >= 0 and <= 14 && minutes is >= 0 and < 60
            ? sign * new TimeSpan(hours, minutes, 0).Ticks
            : null;
    }

    /// <summary>Minutes or seconds, as two digits; −1 for anything else.</summary>
    private int TakeSixtieths()
    {
        int number = TakeNumber(out int digits);
        return digits == 2 && number < 60 ? number : -1;
    }

    private long TakeFraction()
    {
        if (_rest is not ['.' or ',', >= '0' and <= '9', ..])
            return 0;
        long ticks = 0;
        long place = TimeSpan.TicksPerSecond;
        _rest = _rest[1..];
        while (_rest is [>= '0' and <= '9', ..])
        {
            place /= 10;
            ticks += place * (_rest[0] - '0');
            _rest = _rest[1..];
        }
        return ticks;
    }

    private int TakeYear(out bool isShort)
    {
        int year = TakeNumber(out int digits);
        isShort = digits == 2;
        if (isShort)
            return year + (year < FirstShortYear ? 2000 : 1900);
        return digits == 4 ? year : -1;
    }

    /// <summary>Up to nine digits; −1 if there is none.</summary>
    private int TakeNumber(out int digits)
    {
        int number = 0;
        for (digits = 0; digits < Math.Min(9, _rest.Length) && char.IsAsciiDigit(_rest[digits]); digits++)
            number = 10 * number + (_rest[digits] - '0');
        _rest = _rest[digits..];
        return digits == 0 ? -1 : number;
    }

    /// <summary>The place, from 1, of the name whose first three or more letters stand here; 0 for none.</summary>
    private int TakeName(string[] names)
    {
        int letters = 0;
        while (letters < _rest.Length && char.IsAsciiLetter(_rest[letters]))
            letters++;
        for (int i = 0; letters >= 3 && i < names.Length; i++)
        {
            if (!names[i].AsSpan().StartsWith(_rest[..letters], StringComparison.OrdinalIgnoreCase))
                continue;
            _rest = _rest[letters..];
            return i + 1;
        }
        return 0;
    }

    private void SkipOrdinal() => _ = Take("st") || Take("nd") || Take("rd") || Take("th");

    private bool Skip(string marks)
    {
        int before = _rest.Length;
        _rest = _rest.TrimStart(marks);
        return _rest.Length < before;
    }

    private bool Take(char mark)
    {
        bool found = _rest.StartsWith(mark);
        if (found)
            _rest = _rest[1..];
        return found;
    }

    private bool Take(string word)
    {
        bool found = _rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        if (found)
            _rest = _rest[word.Length..];
        return found;
    }
}
