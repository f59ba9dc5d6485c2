namespace FastKernelCore.Data;

/// <summary>The numbers of the fields that we read, for each struct in parquet.thrift.</summary>
internal static class ThriftFields
{
    public static class FileMetaData
    {
        public const int Schema = 2, RowGroups = 4, KeyValues = 5;
    }

    public static class KeyValue
    {
        public const int Key = 1, Value = 2;
    }

    public static class RowGroup
    {
        public const int Columns = 1, RowCount = 3;
    }

    public static class ColumnChunk
    {
        public const int MetaData = 3;
    }

    public static class ColumnMetaData
    {
        public const int Type = 1, Codec = 4, ValueCount = 5, DataPageOffset = 9, DictionaryPageOffset = 11;
    }

    public static class SchemaElement
    {
        public const int Type = 1, TypeLength = 2, Repetition = 3, Name = 4, ChildCount = 5;
        public const int ConvertedType = 6, Scale = 7, LogicalType = 10;
    }

    /// <summary>A union: just one of these is set.</summary>
    public static class LogicalType
    {
        public const int String = 1, Decimal = 5, Date = 6, Time = 7, Timestamp = 8, Integer = 10, Uuid = 14, Half = 15;
    }

    public static class DecimalType
    {
        public const int Scale = 1;
    }

    public static class IntType
    {
        public const int IsSigned = 2;
    }

    /// <summary>Also those of TimestampType.</summary>
    public static class TimeType
    {
        public const int IsUtc = 1, Unit = 2;
    }

    /// <summary>A union: just one of these is set.</summary>
    public static class TimeUnit
    {
        public const int Milliseconds = 1, Microseconds = 2, Nanoseconds = 3;
    }

    public static class PageHeader
    {
        public const int Type = 1, UnpackedSize = 2, StoredSize = 3, Checksum = 4, Data = 5, Dictionary = 7, DataV2 = 8;
    }

    public static class DictionaryPageHeader
    {
        public const int ValueCount = 1;
    }

    public static class DataPageHeader
    {
        public const int ValueCount = 1, Encoding = 2, LevelEncoding = 3;
    }

    public static class DataPageHeaderV2
    {
        public const int ValueCount = 1, Encoding = 4, DefinitionBytes = 5, RepetitionBytes = 6, IsCompressed = 7;
    }
}
