using System.Globalization;

namespace FastKernelCore;

/// <summary>Reads dates and durations from text.</summary>
internal static class TimeText
{
    /// <summary>Unix seconds for a date, and seconds for a duration; null if the text is neither.</summary>
    public static double? Seconds(ReadOnlySpan<char> text, TimeNotation notation)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        if (notation == TimeNotation.Duration)
            return text.Contains(':') && TimeSpan.TryParse(text, culture, out TimeSpan span) ? span.TotalSeconds : null;
        return text is [_, _, _, _, '-', _, _, '-', _, _, ..]
            && DateTimeOffset.TryParse(text, culture, DateTimeStyles.AssumeUniversal, out DateTimeOffset date)
            ? (date - DateTimeOffset.UnixEpoch).TotalSeconds
            : null;
    }
}
