using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A repeating part of a time, such as its hour: ⌊(time mod period) / step⌋. The default is the time itself.
/// </summary>
/// <param name="Period">In seconds, or 0.</param>
/// <param name="Step">In seconds.</param>
internal readonly record struct Cycle(double Period, double Step)
{
    private const double Day = 86_400;

    public static Cycle MinuteOfDay => new(Day, 60);

    /// <summary>Counted from Thursday, as Unix time is.</summary>
    public static Cycle DayOfWeek => new(7 * Day, Day);

    /// <summary>In the mean Gregorian year, so it is within two days of the calendar's.</summary>
    public static Cycle DayOfYear => new(365.2425 * Day, Day);

    [MethodImpl(Jit.Inline)]
    public double Phase(double time) =>
        Period == 0 ? time : Math.Floor((time - Period * Math.Floor(time / Period)) / Step);
}
