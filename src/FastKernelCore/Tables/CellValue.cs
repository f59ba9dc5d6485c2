using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The number that stands for a value of .NET's own types, the same in every time zone and culture.</summary>
internal static class CellValue
{
    /// <summary>
    /// Unix seconds for a time, and seconds for a duration or a time of day. A <see cref="DateTime"/> counts as its
    /// clock shows it, whatever its kind.
    /// </summary>
    /// <remarks>The JIT keeps only the case of <typeparamref name="TValue"/>, and boxes nothing.</remarks>
    [MethodImpl(Jit.Inline | Jit.Hot)]
    public static double Of<TValue>(TValue value)
        where TValue : struct
    {
        if (typeof(TValue) == typeof(double))
            return (double)(object)value;
        return value switch
        {
            float number => number,
            int number => number,
            long number => number,
            bool truth => truth ? 1 : 0,
            _ => OfRarer(value),
        };
    }

    [MethodImpl(Jit.Hot)]
    private static double OfRarer<TValue>(TValue value)
        where TValue : struct => value switch
        {
            decimal number => (double)number,
            sbyte number => number,
            byte number => number,
            short number => number,
            ushort number => number,
            uint number => number,
            ulong number => number,
            nint number => number,
            nuint number => number,
            Half number => (double)number,
            Int128 number => (double)number,
            UInt128 number => (double)number,
            DateTime time => SinceEpoch(time),
            DateTimeOffset time => SinceEpoch(time.UtcDateTime),
            DateOnly day => SinceEpoch(day.ToDateTime(TimeOnly.MinValue)),
            TimeOnly time => time.ToTimeSpan().TotalSeconds,
            TimeSpan duration => duration.TotalSeconds,
            _ => throw new NotSupportedException($"A cell cannot hold a {typeof(TValue).Name}."),
        };

    private static double SinceEpoch(DateTime utc) => (utc - DateTime.UnixEpoch).TotalSeconds;
}
