using System.Globalization;
using Parquet.Meta;

namespace FastKernelCore.Data;

/// <summary>
/// A decimal, date or timestamp that is stored as a whole number. The library cannot decode those from the delta encoding, but
/// can decode the whole numbers; so it is shown these, and they are scaled here.
/// </summary>
/// <param name="Divisor">What one unit, or one day, is stored as.</param>
/// <param name="IsDate">Whether the units are days since 1970.</param>
internal sealed record ScaledInteger(decimal Divisor, bool IsDate)
{
    private const int SecondsInDay = 86_400, DaysFromYear1 = 719_162, DaysToYear9999 = 2_932_896;

    /// <summary>Takes the annotation off <paramref name="element"/>, if it is such a column's.</summary>
    public static ScaledInteger? TakeFrom(SchemaElement element)
    {
        LogicalType? logical = element.LogicalType;
        TimeUnit? unit = logical?.TIMESTAMP?.Unit;
        ScaledInteger? scaled = element.Type is not (Parquet.Meta.Type.INT32 or Parquet.Meta.Type.INT64) ? null
            : logical?.DECIMAL is not null || element.ConvertedType == ConvertedType.DECIMAL
                ? new(1 / new decimal(1, 0, 0, false, checked((byte)(logical?.DECIMAL?.Scale ?? element.Scale ?? 0))), false)
            : logical?.DATE is not null || element.ConvertedType == ConvertedType.DATE ? new(1, true)
            : unit?.MILLIS is not null || element.ConvertedType == ConvertedType.TIMESTAMP_MILLIS ? new(SecondsInDay * 1e3m, true)
            : unit?.MICROS is not null || element.ConvertedType == ConvertedType.TIMESTAMP_MICROS ? new(SecondsInDay * 1e6m, true)
            : unit is not null ? new(SecondsInDay * 1e9m, true)
            : null;
        if (scaled is not null)
            (element.LogicalType, element.ConvertedType) = (null, null);
        return scaled;
    }

    public double Number(long stored) => IsDate ? double.NaN : stored / (double)Divisor;

    public ReadOnlyMemory<char> Text(long stored) => (IsDate
        ? RecordReader.TextOf(DateTime.UnixEpoch.AddTicks(
            (long)Math.Round(Math.Clamp(stored / Divisor, -DaysFromYear1, DaysToYear9999) * TimeSpan.TicksPerDay)))
        : (stored / Divisor).ToString(CultureInfo.InvariantCulture)).AsMemory();
}
