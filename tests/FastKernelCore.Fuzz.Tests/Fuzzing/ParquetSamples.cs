using FastKernelCore.Data.Tests;
using Parquet;
using Parquet.Meta;
using static FastKernelCore.Data.Tests.ParquetFiles;
using static Parquet.Meta.Encoding;
using static Parquet.Meta.Type;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>Good Parquet files, and damage that leaves their offsets right.</summary>
internal static class ParquetSamples
{
    private static readonly byte[] Extremes = [0, 1, 2, 0x7F, 0x80, 0xFE, 0xFF];

    public static byte[][] Samples()
    {
        object?[][] cells =
        [
            ["a", "b", "kind"],
            .. Enumerable.Range(0, 12).Select(i => new object?[] { i * 1.5, i == 4 ? null : i % 3.0, $"k{i % 2}" }),
        ];
        byte[] strings = [.. Deltas(0, 1), .. Deltas(2, 1), .. "abc"u8];
        Column[] encoded =
        [
            new("price", INT32, DELTA_BINARY_PACKED, Deltas(5, 300), (6, (int)ConvertedType.DECIMAL), (7, 2)),
            new("day", INT64, DELTA_BINARY_PACKED, Deltas(7, 9), (6, (int)ConvertedType.TIMESTAMP_MILLIS)),
            new("old", INT96, PLAIN, [.. Enumerable.Range(0, 24).Select(i => (byte)(i % 3))]),
            new("split", FLOAT, BYTE_STREAM_SPLIT, [0, 0, 0, 0, 0xC0, 0, 0x3F, 0xC0]),
            new("big", BYTE_ARRAY, DELTA_BYTE_ARRAY, strings, (6, (int)ConvertedType.DECIMAL)),
            new("y", INT64, DELTA_BINARY_PACKED, Deltas(60, 4000)),
            new("ok", BOOLEAN, RLE, [4, 1, 2, 0, 0, 0, 3, 2], (3, 1)) { Header = Version2(RLE, levels: 2, repeats: 0) },
        ];
        return
        [
            WithNote("ARROW:schema", DurationSchemas[0], encoded),
            OfTwoRows("""{"index_columns": ["day"]}""", encoded),
            .. Enum.GetValues<CompressionMethod>().Except([CompressionMethod.LZ4, CompressionMethod.Lzo])
                .Select(method => Of(cells, rowsInGroup: 7, new() { CompressionMethod = method })),
        ];
    }

    public static byte[] Damage(byte[] file, byte[] other, Random random)
    {
        if (file.Length == 0 || random.Next(10) == 0)
            return Mutator.Mutate(file, other, random);
        byte[] damaged = [.. file];
        for (int edits = 1 + random.Next(3); edits > 0; edits--)
        {
            int place = random.Next(damaged.Length);
            if (random.Next(2) == 0)
                damaged[place] ^= (byte)(1 << random.Next(8));
            else
                damaged.AsSpan(place, Math.Min(1 + random.Next(4), damaged.Length - place)).Fill(random.Pick(Extremes));
        }
        return damaged;
    }
}
