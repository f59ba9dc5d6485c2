using System.Buffers.Binary;
using Parquet;
using Parquet.Meta;
using static FastKernelCore.Data.Tests.Files;
using static FastKernelCore.Data.Tests.ParquetFiles;
using static Parquet.Meta.Encoding;
using static Parquet.Meta.Type;
using Encoding = Parquet.Meta.Encoding;

namespace FastKernelCore.Data.Tests;

/// <summary>Files that are written byte by byte from the specification, and by Parquet.Net.</summary>
public class ParquetTests
{
    // The numbers of fields in SchemaElement, and then in LogicalType.
    private const int Length = 2, Repetition = 3, Converted = 6, Scale = 7, Precision = 8, Logical = 10;
    private const int Time = 7, Timestamp = 8, Uuid = 14, Float16 = 15;

    private static readonly Column Target = Whole("y", 0, 1);

    [Fact]
    public void The_prefix_that_texts_share_is_counted_in_bytes()
    {
        byte[] page = [.. Deltas(0, 4), .. Deltas(6, 2), .. Utf8("Köln-"), .. "er"u8];
        Column towns = new("y", BYTE_ARRAY, DELTA_BYTE_ARRAY, page, (Converted, (int)ConvertedType.UTF8));
        Assert.Equal(["Köler", "Köln-"], Classes(towns));
    }

    [Theory]
    [InlineData(ConvertedType.INT_8, -128, 127)]
    [InlineData(ConvertedType.UINT_8, 255, 3)]
    public void Numbers_of_8_bits_are_read_from_deltas(ConvertedType type, int first, int second) =>
        Assert.Equal([first, second], Read(Whole("a", first, second) with { Annotation = [(Converted, (int)type)] }));

    [Fact]
    public void Half_precision_floats_are_read()
    {
        (int, object)[] annotation = [(Length, 2), (Logical, Struct((Float16, Struct())))];
        Assert.Equal([1.5, -2], Read(new("a", FIXED_LEN_BYTE_ARRAY, PLAIN, [0, 0x3E, 0, 0xC0], annotation)));
    }

    [Theory]
    [InlineData(0, "99999999999999999999999999999999999999", 1e38, -1200)]
    [InlineData(2, "1241", 12.41, -12)]
    [InlineData(30, "12410000000000000000000000000000", 12.41, -1.2e-27)]
    public void Decimals_of_38_digits_are_read_in_each_encoding(int scale, string digits, double first, double second)
    {
        byte[] bytes = new byte[32];
        BinaryPrimitives.WriteInt128BigEndian(bytes, Int128.Parse(digits, provider: null));
        BinaryPrimitives.WriteInt128BigEndian(bytes.AsSpan(16), -1200);
        (int, object)[] annotation =
            [(Length, 16), (Converted, (int)ConvertedType.DECIMAL), (Scale, scale), (Precision, 38)];
        Column plain = new("a", FIXED_LEN_BYTE_ARRAY, PLAIN, bytes, annotation);
        Assert.Equal([first, second], Read(plain));
        byte[] page = [.. Deltas(0, 0), .. Deltas(16, 16), .. bytes];
        Assert.Equal([first, second], Read(plain with { Encoding = DELTA_BYTE_ARRAY, Page = page }));
    }

    [Fact]
    public void UUIDs_are_read_from_deltas_with_their_first_byte_first()
    {
        byte[] suffixes = Convert.FromHexString("00112233445566778899aabbccddeeff01");
        byte[] page = [.. Deltas(0, 15), .. Deltas(16, 1), .. suffixes];
        (int, object)[] annotation = [(Length, 16), (Logical, Struct((Uuid, Struct())))];
        Assert.Equal(
            ["00112233-4455-6677-8899-aabbccddee01", "00112233-4455-6677-8899-aabbccddeeff"],
            Classes(new("y", FIXED_LEN_BYTE_ARRAY, DELTA_BYTE_ARRAY, page, annotation)));
    }

    [Fact]
    public void A_time_of_day_is_the_same_in_each_unit()
    {
        static Column Long(long unit, (int, object) annotation) =>
            Longs(0, 49_309 * unit) with { Annotation = [annotation] };

        Column[] columns =
        [
            Whole("y", 0, 49_309_000) with { Annotation = [(Converted, (int)ConvertedType.TIME_MILLIS)] },
            Long(1_000_000, (Converted, (int)ConvertedType.TIME_MICROS)),
            Long(1_000_000_000, (Logical, Struct((Time, Struct((1, true), (2, Struct((3, Struct())))))))),
        ];
        Assert.All(columns, column => Assert.Equal(["00:00:00", "13:41:49"], Classes(column)));
    }

    [Theory]
    [InlineData("patient", """{"index_columns": ["patient"], "columns": []}""", "y")]
    [InlineData("__index_level_0__", null, "y")]
    [InlineData("last", """{"index_columns": [{"kind": "range", "name": "last", "start": 0, "stop": 2}]}""", "last")]
    [InlineData("last", """{"index_columns": 3}""", "last")]
    [InlineData("last", "{", "last")]
    public void The_index_of_pandas_is_never_the_target(string name, string? metadata, string target)
    {
        using TrainingFile file = Train(OfTwoRows(metadata, Whole("a", 5, 3), Target, Whole(name, 907, 12)));
        Assert.Equal([target], file.Schema.Targets);
        Assert.DoesNotContain(name, file.Schema.FeatureNames);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1000)]
    [InlineData(2, 1_000_000_000)]
    public void A_duration_has_the_unit_that_pyarrow_noted(int schema, long unit)
    {
        byte[] file = WithNote("ARROW:schema", DurationSchemas[schema], Longs(-90 * unit, 100 * 3600 * unit));
        Assert.Equal([["-00:01:30"], ["100:00:00"]], Texts(file));

        using TrainingFile text = Train("y,z\n" + Lines(30, i => $"{i * 7}:00:{i:00},{i * 0.3}"));
        using ScoringFile seconds = Score(file, text.TypedSchema);
        Assert.Equal([-90, 100 * 3600], Values(seconds));

        // As release 1.1.0 trained it.
        using ScoringFile counts = Score(file, new Schema([SchemaColumn.Numeric("y")]));
        Assert.Equal([-90 * unit, 100 * 3600 * unit], Values(counts));
        AssertWarns(counts, "without a unit");
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void A_model_of_durations_in_one_unit_scores_those_in_another(bool isTarget, bool isCategorical)
    {
        byte[] File(int schema, long unit) =>
            WithNote("ARROW:schema", DurationSchemas[schema], Whole("a", 5, 3), Longs(90 * unit, 4000 * unit));
        DataOptions options = new()
        {
            Targets = [isTarget ? "y" : "a"],
            Task = DataTask.Regress,
            Categorical = isCategorical ? ["y"] : [],
        };
        using TrainingFile trained = Train(File(1, 1000), options);
        using ScoringFile scored = Score(File(2, 1_000_000_000), Saved(trained), options);
        double[] expected = isCategorical ? [1, 0, 0, 1] : [90, 4000];
        foreach (DataFile file in (DataFile[])[trained, scored])
            Assert.Equal(expected, isTarget ? file.ReadAll().Targets.ToArray() : Values(file));
    }

    [Theory]
    [InlineData(1, 1000)]
    [InlineData(2, 1_000_000)]
    [InlineData(3, 1_000_000_000)]
    public void A_timestamp_keeps_its_fraction_and_zone_in_each_unit(int member, long unit)
    {
        byte[] File(int isUtc) => OfTwoRows(null, Longs(-86_400 * unit, 1_000_000_000 * unit + unit / 4) with
        {
            Annotation = [(Logical, Struct((Timestamp, Struct((1, isUtc), (2, Struct((member, Struct())))))))],
        });
        Assert.Equal([["1969-12-31"], ["2001-09-09T01:46:40.25"]], Texts(File(0)));
        Assert.Equal([["1969-12-31T00:00:00Z"], ["2001-09-09T01:46:40.25Z"]], Texts(File(1)));
        var former = SchemaColumn.Text("y", ["1969-12-31", "2001-09-09T01:46:40"], [0.5, 0.5]);
        using ScoringFile scored = Score(File(1), new Schema([former]));
        Assert.Equal([1, 0, 0, 1], Values(scored));
    }

    [Fact]
    public void An_INT96_time_beyond_the_calendar_is_its_end()
    {
        byte[] page =
        [
            .. BitConverter.GetBytes(43_200_000_000_000), .. BitConverter.GetBytes(2_451_545),
            .. BitConverter.GetBytes(0L), .. BitConverter.GetBytes(108_000_000),
        ];
        Assert.Equal(
            [["2000-01-01T12:00:00"], ["9999-12-31T23:59:59"]],
            Texts(OfTwoRows(null, new Column("y", INT96, PLAIN, page))));
    }

    [Fact]
    public void Decimals_in_whole_numbers_are_scaled() => Assert.Equal(
        [-12.41, 3],
        Read(Whole("a", -1241, 300) with { Annotation = [(Converted, (int)ConvertedType.DECIMAL), (Scale, 2)] }));

    [Fact]
    public void A_page_of_version_2_may_have_levels_of_repetition_where_nothing_repeats()
    {
        // A run of two repetition levels; the packed definition levels 0 and 1; a run of one true.
        byte[] page = [4, 3, 0b10, 2, 0, 0, 0, 2, 1];
        Column truths = new("y", BOOLEAN, RLE, page, (Repetition, 1)) { Header = Version2(RLE, levels: 2, repeats: 1) };
        Assert.Equal([[""], ["True"]], Texts(OfTwoRows(null, truths)));
    }

    [Theory]
    [InlineData(CompressionCodec.SNAPPY, RLE_DICTIONARY)]
    [InlineData(CompressionCodec.ZSTD, DELTA_BINARY_PACKED)]
    public void A_compressed_page_of_nulls_may_have_no_bytes_of_values(CompressionCodec codec, Encoding encoding)
    {
        Column nulls = new("a", INT32, encoding, [4, 0], (Repetition, 1))
        {
            Header = Version2(encoding, levels: 2, repeats: 0),
            Chunk = [(4, (int)codec)],
        };
        Assert.Equal([["", "0"], ["", "1"]], Texts(OfTwoRows(null, nulls, Target)));
    }

    [Fact]
    public void Strings_that_differ_stay_apart()
    {
        using TrainingFile file = Train(Of([["a", "y"], [1.5, "01"], [2.5, "1"], [0.5, "01"], [3.5, "1"]]));
        Assert.Equal(["01", "1"], file.ClassNames!.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_dictionary_offset_of_0_means_none() =>
        Assert.Equal([5, 3], Read(Whole("a", 5, 3) with { Chunk = [(11, 0L)] }));

    [Fact]
    public void Maps_and_repeated_fields_of_any_shape_are_left_out()
    {
        byte[] map = Struct((Repetition, 1), (4, "tags"), (5, 1), (Converted, (int)ConvertedType.MAP));
        Column keysOnly =
            Whole("key", 1, 2) with { Parents = [map, Struct((Repetition, 2), (4, "key_value"), (5, 1))] };
        Column bare = Whole("list", 1, 2) with { Annotation = [(Repetition, 2)] };
        Column member = Whole("b", 5, 3) with { Parents = [Struct((Repetition, 0), (4, "a"), (5, 1))] };
        using TrainingFile file = Train(OfTwoRows(null, keysOnly, member, bare, Target));
        Assert.Equal(["a.b"], file.Schema.FeatureNames);
        Assert.Equal([5, 3], Values(file));
        AssertWarns(file, "Left out 'tags', 'list'");
    }

    [Fact]
    public void A_page_that_fails_its_checksum_is_refused()
    {
        // The CRC-32 of these eight digits is 9AE0DAAF.
        Column Digits(string digits) => new("a", INT32, PLAIN, Utf8(digits))
        {
            Header = [(1, 0), (4, unchecked((int)0x9AE0DAAF)), (5, Struct((1, 2), (2, (int)PLAIN)))],
        };
        Assert.Equal([0x34333231, 0x38373635], Read(Digits("12345678")));
        Assert.Contains("'a' fails its checksum", Refusal(OfTwoRows(null, Digits("12345679"), Target)));
    }

    [Fact]
    public void Split_bytes_and_packed_deltas_are_read()
    {
        Assert.Equal([1.5, -2], Read(new("a", FLOAT, BYTE_STREAM_SPLIT, [0, 0, 0, 0, 0xC0, 0, 0x3F, 0xC0])));

        // The first value is 7, the least delta is -2, and the first miniblock's 3 bits add 5.
        byte[] page = [0x80, 1, 4, 2, 14, 3, 3, 9, 9, 9, 5, .. new byte[11]];
        Assert.Equal([7, 10], Read(new("a", INT64, DELTA_BINARY_PACKED, page)));
    }

    [Theory]
    [InlineData(CompressionMethod.None)]
    [InlineData(CompressionMethod.Snappy)]
    [InlineData(CompressionMethod.Gzip)]
    [InlineData(CompressionMethod.Brotli)]
    [InlineData(CompressionMethod.Zstd)]
    [InlineData(CompressionMethod.Lz4Raw)]
    public void What_another_library_wrote_is_read_in_each_compression(CompressionMethod method)
    {
        object?[][] rows =
            [.. Enumerable.Range(0, 700).Select(i => new object?[] { i % 7 == 0 ? null : i * 3.0, $"é{i * i % 37}" })];
        byte[] file = Of([["a", "y"], .. rows], rowsInGroup: 300, new() { CompressionMethod = method });
        Assert.Equal(rows.Select(row => new[] { $"{row[0]}", $"{row[1]}" }), Texts(file));
    }

    private static Column Longs(long first, long second) =>
        new("y", INT64, PLAIN, [.. BitConverter.GetBytes(first), .. BitConverter.GetBytes(second)]);

    private static Column Whole(string name, int first, int second) =>
        new(name, INT32, DELTA_BINARY_PACKED, Deltas(first, second));

    private static string[] Classes(Column target)
    {
        using TrainingFile file = Train(OfTwoRows(null, Whole("a", 5, 3), target));
        return [.. file.ClassNames!];
    }

    private static double[] Read(Column column)
    {
        using TrainingFile file = Train(OfTwoRows(null, column, Target));
        return Values(file);
    }
}
