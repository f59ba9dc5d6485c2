using System.Globalization;

namespace FastKernelCore.Data;

/// <summary>The text in which a format that stores times hands them on.</summary>
internal static class TimeCells
{
    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary>ISO 8601. A local midnight is its day alone.</summary>
    public static string Date(DateTime date)
    {
        bool isDay = date.TimeOfDay == default && date.Kind != DateTimeKind.Utc;
        return date.ToString(isDay ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFFK", Invariant);
    }

    /// <summary>[-]HH:mm:ss[.fff], with any number of hours.</summary>
    public static string Duration(decimal seconds)
    {
        decimal size = Math.Abs(seconds);
        decimal hours = Math.Floor(size / 3600);
        decimal minutes = Math.Floor(size % 3600 / 60);
        return string.Create(Invariant, $"{(seconds < 0 ? "-" : "")}{hours:00}:{minutes:00}:{size % 60:00.#########}");
    }

    /// <summary>
    /// Whether a model takes the column as a bare number, and so needs the count that a time is stored as.
    /// </summary>
    public static bool TakesCount(SchemaColumn? trained) =>
        trained is { Role: SchemaRole.Numeric or SchemaRole.Target, Notation: { Unit: "", Time: TimeNotation.None } };

    /// <summary>A time as release 1.1.0 spelled it, if that is how the model knows it as a category.</summary>
    public static string AsTrained(string time, SchemaColumn? trained)
    {
        if (trained is not { Role: SchemaRole.Text } || trained.IndexOf(time) >= 0)
            return time;
        return Array.Find(FormerSpellings(time), former => trained.IndexOf(former) >= 0) ?? time;
    }

    private static string[] FormerSpellings(string time)
    {
        string whole = time.Split('.', 'Z')[0];
        if (time is [not '-', _, _, _, '-', ..])
            return [whole.Replace("T00:00:00", "", StringComparison.Ordinal), whole];
        if (time.TrimStart('-').Split(':') is not [{ Length: < 8 } hours, string minutes, string seconds])
            return [];
        var span = new TimeSpan(int.Parse(hours, Invariant), int.Parse(minutes, Invariant), 0);
        span += new TimeSpan((long)(decimal.Parse(seconds, Invariant) * TimeSpan.TicksPerSecond));

        // A sheet's time of day was a time on the day before the sheet's first.
        DateTime date = new DateTime(1899, 12, 31) + span;
        string onDayZero = date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "s", Invariant);
        return [whole, (time[0] == '-' ? -span : span).ToString("c", Invariant), onDayZero];
    }
}
