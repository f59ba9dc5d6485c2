using Parquet;
using Parquet.Schema;

namespace FastKernelCore.Data.Tests;

internal static class ParquetFiles
{
    /// <summary>As pyarrow notes a column y of durations in seconds, milliseconds and nanoseconds.</summary>
    public static readonly string[] DurationSchemas =
    [
        "/////3AAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAEAAAAUAAAAEAAUAAgABgAHAAwAAAAQ"
            + "ABAAAAAAAAESEAAAABgAAAAEAAAAAAAAAAEAAAB5AAYACAAGAAYAAAAAAAAA",
        "/////3AAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAEAAAAUAAAAEAAUAAgABgAHAAwAAAAQ"
            + "ABAAAAAAAAESEAAAABgAAAAEAAAAAAAAAAEAAAB5AAAABAAEAAQAAAAAAAAA",
        "/////3AAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAEAAAAUAAAAEAAUAAgABgAHAAwAAAAQ"
            + "ABAAAAAAAAESEAAAABgAAAAEAAAAAAAAAAEAAAB5AAYACAAGAAYAAAAAAAMA",
    ];

    /// <summary>The first row holds the names. A column with any text is text; the others are doubles.</summary>
    public static byte[] Of(object?[][] cells, int rowsInGroup = 1000, ParquetOptions? options = null) =>
        Task.Run(() => WriteAsync(cells, rowsInGroup, options)).GetAwaiter().GetResult();

    private static async Task<byte[]> WriteAsync(object?[][] cells, int rowsInGroup, ParquetOptions? options)
    {
        Type TypeOf(int column) => cells.Skip(1).Any(row => row[column] is string) ? typeof(string) : typeof(double?);
        DataField[] fields = [.. cells[0].Select((name, i) => new DataField((string)name!, TypeOf(i)))];
        var stream = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options))
        {
            foreach (object?[][] rows in cells.Skip(1).Chunk(rowsInGroup))
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                foreach ((int i, DataField field) in fields.Index())
                {
                    if (field.ClrType == typeof(double))
                        await group.WriteAsync<double>(field, rows.Select(row => (double?)row[i]).ToArray());
                    else
                        await group.WriteAsync(field, rows.Select(row => (string?)row[i]).ToArray());
                }
            }
        }
        return stream.ToArray();
    }

    /// <summary>Written from parquet.thrift, whose field numbers these are: one page of two rows a column.</summary>
    public static byte[] OfTwoRows(string? pandas, params Column[] columns) =>
        WithNote(pandas is null ? "other" : "pandas", pandas ?? "", columns);

    public static byte[] WithNote(string key, string value, params Column[] columns)
    {
        List<byte> file = [.. "PAR1"u8];
        List<byte[]> chunks = [];
        List<object> schema = [Struct((4, "root"), (5, columns.Length))];
        foreach (Column column in columns)
        {
            int size = column.Page.Length;
            (int, object)[] header =
                column.Header ?? [(1, 0), (5, Struct((1, 2), (2, (int)column.Encoding), (3, 3), (4, 3)))];
            byte[] page = [.. Struct([(2, size), (3, size), .. header]), .. column.Page];
            chunks.Add(Struct((2, (long)file.Count), (3, Struct(
            [
                (1, (int)column.Type), (2, new object[] { (int)column.Encoding }), (3, new object[] { column.Name }),
                (4, 0), (5, 2L), (6, (long)page.Length), (7, (long)page.Length), (9, (long)file.Count), .. column.Chunk,
            ]))));
            file.AddRange(page);
            schema.AddRange(column.Parents);
            schema.Add(Struct([(1, (int)column.Type), (3, 0), (4, column.Name), .. column.Annotation]));
        }
        byte[] footer = Struct(
            (1, 2), (2, schema.ToArray()), (3, 2L),
            (4, new object[] { Struct((1, chunks.ToArray<object>()), (2, (long)file.Count), (3, 2L)) }),
            (5, new object[] { Struct((1, key), (2, value)) }));
        return [.. file, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8];
    }

    /// <summary>The header of a data page of version 2, with the bytes of its two kinds of level.</summary>
    public static (int, object)[] Version2(Parquet.Meta.Encoding encoding, int levels, int repeats) =>
        [(1, 3), (8, Struct((1, 2), (3, 2), (4, (int)encoding), (5, levels), (6, repeats)))];

    /// <summary>Two numbers in the delta encoding: a block of four parts, whose deltas are all the least.</summary>
    public static byte[] Deltas(int first, int second) =>
        [0x80, 1, 4, 2, .. Signed(first), .. Signed(second - first), 0, 0, 0, 0];

    /// <summary>A struct in Thrift's compact protocol, with each field's number in full.</summary>
    public static byte[] Struct(params (int Field, object Value)[] fields)
    {
        List<byte> bytes = [];
        foreach ((int field, object value) in fields)
            bytes.AddRange([TypeOf(value), .. Signed(field), .. Bytes(value)]);
        return [.. bytes, 0];
    }

    /// <summary>A footer whose schema is a chain of structs, each with one child.</summary>
    public static byte[] Nested(int depth)
    {
        var footer = new MemoryStream();
        var writer = new BinaryWriter(footer);
        writer.Write([0x15, 2, 0x19, 0xFC]);
        writer.Write7BitEncodedInt(depth);
        for (int i = 0; i < depth; i++)
            writer.Write([0x48, 1, (byte)'s', 0x15, 2, 0]);
        return [.. "PAR1"u8, .. footer.ToArray(), 0, .. BitConverter.GetBytes((int)footer.Length + 1), .. "PAR1"u8];
    }

    private static byte TypeOf(object value) =>
        value switch { true => 1, int => 5, long => 6, string => 8, object[] => 9, _ => 12 };

    private static byte[] Bytes(object value) => value switch
    {
        true => [],
        int number => Signed(number),
        long number => Signed(number),
        string text => [.. Unsigned(Files.Utf8(text).Length), .. Files.Utf8(text)],
        object[] items => [(byte)(0xF0 | TypeOf(items[0])), .. Unsigned(items.Length), .. items.SelectMany(Bytes)],
        _ => (byte[])value,
    };

    private static byte[] Signed(long number) => Unsigned((number << 1) ^ (number >> 63));

    private static byte[] Unsigned(long number) =>
        number < 128 ? [(byte)number] : [(byte)(number | 128), .. Unsigned(number >> 7)];

    /// <summary>The annotation is further fields of the column's SchemaElement.</summary>
    public sealed record Column(
        string Name, Parquet.Meta.Type Type, Parquet.Meta.Encoding Encoding, byte[] Page,
        params (int, object)[] Annotation)
    {
        /// <summary>The PageHeader's fields besides its sizes; by default those of a plain data page.</summary>
        public (int, object)[]? Header { get; init; }

        /// <summary>Further fields of the ColumnMetaData.</summary>
        public (int, object)[] Chunk { get; init; } = [];

        /// <summary>The SchemaElements of the groups that it lies in.</summary>
        public byte[][] Parents { get; init; } = [];
    }
}
