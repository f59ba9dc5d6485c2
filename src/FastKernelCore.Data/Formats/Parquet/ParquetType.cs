using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using static FastKernelCore.Data.ThriftFields;

namespace FastKernelCore.Data;

/// <summary>What the bytes of a Parquet value mean.</summary>
/// <param name="Kind">The logical type.</param>
/// <param name="Scale">The decimals of a number, or of a time's seconds.</param>
internal sealed record ParquetType(ParquetType.Meaning Kind, int Scale = 0)
{
    private const int MaxDecimalBytes = 64, MaxScale = 255, JulianDayOf1970 = 2_440_588;

    public enum Meaning
    {
        Text,
        Uuid,
        Boolean,
        Signed,
        Unsigned,
        Float,

        /// <summary>A decimal in a whole number of 32 or 64 bits.</summary>
        ShortDecimal,

        /// <summary>A decimal in bytes, the highest first.</summary>
        LongDecimal,
        Date,
        LocalTimestamp,
        UtcTimestamp,

        /// <summary>Nanoseconds of the day, and then the Julian day, as Impala and Spark write.</summary>
        Int96Timestamp,
        TimeOfDay,

        /// <summary>Parquet has no such type, so only Arrow's notes tell it from a whole number.</summary>
        Duration,
    }

    public bool IsTime => Kind >= Meaning.Date;

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary>From a SchemaElement; null for bytes of no known meaning.</summary>
    public static ParquetType? Of(ThriftStruct element, PhysicalType physical, int width)
    {
        var notes = new Annotation(element);
        return physical switch
        {
            PhysicalType.Boolean => new(Meaning.Boolean),
            PhysicalType.Float or PhysicalType.Double => new(Meaning.Float),
            PhysicalType.Int96 => new(Meaning.Int96Timestamp),
            PhysicalType.Int32 or PhysicalType.Int64 => OfWholeNumber(notes),
            PhysicalType.FixedBytes when width <= 0 => null,
            PhysicalType.Bytes or PhysicalType.FixedBytes when notes.DecimalScale is int scale =>
                new(Meaning.LongDecimal, scale),
            PhysicalType.FixedBytes when notes.IsHalf && width == 2 => new(Meaning.Float),
            PhysicalType.FixedBytes when notes.IsUuid && width == 16 => new(Meaning.Uuid),
            PhysicalType.FixedBytes => notes.IsString ? new(Meaning.Text) : null,
            PhysicalType.Bytes => new(Meaning.Text),
            _ => throw new InvalidDataException("A column has no known type."),
        };
    }

    /// <summary>NaN for what is no number. A duration is its seconds.</summary>
    public double Number(ReadOnlySpan<byte> bytes) => Kind switch
    {
        Meaning.Float when bytes.Length == 8 => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        Meaning.Float when bytes.Length == 4 => BinaryPrimitives.ReadSingleLittleEndian(bytes),
        Meaning.Float => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
        Meaning.Signed => Signed(bytes),
        Meaning.Unsigned => Unsigned(bytes),
        Meaning.ShortDecimal or Meaning.Duration => Signed(bytes) / Math.Pow(10, Scale),
        Meaning.LongDecimal => double.Parse(Text(bytes), Invariant),
        _ => double.NaN,
    };

    public string Text(ReadOnlySpan<byte> bytes) => Kind switch
    {
        Meaning.Text => Encoding.UTF8.GetString(bytes),
        Meaning.Uuid => new Guid(bytes, bigEndian: true).ToString(),
        Meaning.Boolean => (bytes[0] != 0).ToString(),
        Meaning.Signed => Signed(bytes).ToString(Invariant),
        Meaning.Unsigned => Unsigned(bytes).ToString(Invariant),
        Meaning.Float when double.IsNaN(Number(bytes)) => "",
        Meaning.Float when bytes.Length == 4 => ((float)Number(bytes)).ToString(Invariant),
        Meaning.Float => Number(bytes).ToString(Invariant),
        Meaning.ShortDecimal => Digits(Signed(bytes)),
        Meaning.LongDecimal when bytes.Length is > 0 and <= MaxDecimalBytes => Digits(new(bytes, isBigEndian: true)),
        Meaning.LongDecimal => throw new InvalidDataException("A decimal has an impossible length."),
        Meaning.Date => Moment(Signed(bytes) * (decimal)TimeSpan.SecondsPerDay),
        Meaning.Int96Timestamp =>
            Moment((Signed(bytes[8..]) - JulianDayOf1970) * TimeSpan.SecondsPerDay + Signed(bytes[..8]) / 1e9m),
        Meaning.LocalTimestamp or Meaning.UtcTimestamp => Moment(Seconds(bytes)),
        _ => TimeCells.Duration(Seconds(bytes)),
    };

    private static ParquetType OfWholeNumber(Annotation notes) => notes switch
    {
        { DecimalScale: int scale } => new(Meaning.ShortDecimal, scale),
        { IsDate: true } => new(Meaning.Date),
        { TimeScale: int scale } => new(Meaning.TimeOfDay, scale),
        { TimestampScale: int scale } => new(notes.IsUtc ? Meaning.UtcTimestamp : Meaning.LocalTimestamp, scale),
        _ => new(notes.IsUnsigned ? Meaning.Unsigned : Meaning.Signed),
    };

    private static long Signed(ReadOnlySpan<byte> bytes) =>
        bytes.Length == 4
            ? BinaryPrimitives.ReadInt32LittleEndian(bytes)
            : BinaryPrimitives.ReadInt64LittleEndian(bytes);

    private static ulong Unsigned(ReadOnlySpan<byte> bytes) =>
        bytes.Length == 4 ? (uint)Signed(bytes) : (ulong)Signed(bytes);

    private decimal Seconds(ReadOnlySpan<byte> bytes) => Signed(bytes) / (decimal)Math.Pow(10, Scale);

    /// <summary>A time beyond the years 1 to 9999 stands for "never" or "always", and becomes their end.</summary>
    private string Moment(decimal unixSeconds)
    {
        decimal ticks = DateTime.UnixEpoch.Ticks + unixSeconds * TimeSpan.TicksPerSecond;
        long lastSecond = DateTime.MaxValue.Ticks + 1 - TimeSpan.TicksPerSecond;
        DateTimeKind zone = Kind == Meaning.UtcTimestamp ? DateTimeKind.Utc : DateTimeKind.Unspecified;
        return TimeCells.Date(new DateTime((long)Math.Clamp(ticks, 0, lastSecond), zone));
    }

    private string Digits(BigInteger whole)
    {
        string digits = BigInteger.Abs(whole).ToString(Invariant).PadLeft(Scale + 1, '0');
        return (whole.Sign < 0 ? "-" : "") + digits.Insert(digits.Length - Scale, ".").TrimEnd('0').TrimEnd('.');
    }

    /// <summary>The older way to say what a column means, numbered as in parquet.thrift.</summary>
    private enum Converted
    {
        Utf8 = 0,
        Decimal = 5,
        Date = 6,
        TimeMillis = 7,
        TimeMicros = 8,
        TimestampMillis = 9,
        TimestampMicros = 10,
        UInt8 = 11,
        UInt64 = 14,
    }

    /// <summary>A column's LogicalType, or else the older ConvertedType.</summary>
    private readonly struct Annotation(ThriftStruct element)
    {
        private readonly Converted? _converted = (Converted?)element.Int(SchemaElement.ConvertedType);
        private readonly ThriftStruct? _logical = element.Child(SchemaElement.LogicalType);

        public bool IsString => Logical(LogicalType.String) is not null || _converted == Converted.Utf8;

        public bool IsDate => Logical(LogicalType.Date) is not null || _converted == Converted.Date;

        public bool IsUnsigned =>
            Logical(LogicalType.Integer)?.Int(IntType.IsSigned) == 0
            || _converted is >= Converted.UInt8 and <= Converted.UInt64;

        public bool IsUuid => Logical(LogicalType.Uuid) is not null;

        public bool IsHalf => Logical(LogicalType.Half) is not null;

        public bool IsUtc => Logical(LogicalType.Timestamp)?.Int(TimeType.IsUtc) != 0;

        public int? TimeScale => ScaleOf(Logical(LogicalType.Time))
            ?? _converted switch { Converted.TimeMillis => 3, Converted.TimeMicros => 6, _ => null };

        public int? TimestampScale => ScaleOf(Logical(LogicalType.Timestamp))
            ?? _converted switch { Converted.TimestampMillis => 3, Converted.TimestampMicros => 6, _ => null };

        public int? DecimalScale
        {
            get
            {
                ThriftStruct? logical = Logical(LogicalType.Decimal);
                if (logical is null && _converted != Converted.Decimal)
                    return null;
                int scale = logical?.Int(DecimalType.Scale) ?? element.Int(SchemaElement.Scale) ?? 0;
                return scale is >= 0 and <= MaxScale ? scale : throw new InvalidDataException("A scale is impossible.");
            }
        }

        private static int? ScaleOf(ThriftStruct? time) => time?.Child(TimeType.Unit) switch
        {
            null => null,
            var unit when unit.Child(TimeUnit.Milliseconds) is not null => 3,
            var unit when unit.Child(TimeUnit.Microseconds) is not null => 6,
            var unit when unit.Child(TimeUnit.Nanoseconds) is not null => 9,
            _ => throw new InvalidDataException("A time has no known unit."),
        };

        private ThriftStruct? Logical(int member) => _logical?.Child(member);
    }
}
