using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using Parquet.Meta;

namespace FastKernelCore.Data;

/// <summary>
/// Walks the page headers of a column chunk, for two things that the library does not do: hold their sizes against the limit,
/// and decode Booleans in run-length encoding, which it would all take for false.
/// </summary>
internal sealed class ParquetPages
{
    private const int FirstVersion = 5, SecondVersion = 8, RunLengths = 3;
    private readonly Stream _file;
    private readonly CompressionCodec _codec;
    private readonly List<(ThriftStruct Header, long Start)> _dataPages = [];

    public ParquetPages(Stream file, ColumnMetaData chunk)
    {
        (_file, _codec) = (file, chunk.Codec);
        using var reader = new BinaryReader(file, System.Text.Encoding.UTF8, leaveOpen: true);
        file.Position = ((long[])[chunk.DataPageOffset, chunk.DictionaryPageOffset ?? 0]).Where(offset => offset > 0).Min();
        for (long values = 0; values < chunk.NumValues;)
        {
            var header = new ThriftStruct(reader);
            ThriftStruct? data = header.Child(FirstVersion) ?? header.Child(SecondVersion);
            (int unpacked, int packed, int count) = (header.Number(2), header.Number(3), data?.Number(1) ?? 0);
            if (unpacked < 0 || packed < 0 || packed > file.Length - file.Position || count < 0
                || (values += count) > chunk.NumValues || header.Child(7)?.Number(1) > Math.Max(1, unpacked) * 8L)
            {
                throw new InvalidDataException("A page does not fit its column.");
            }
            UnpackedBytes += unpacked;
            if (data is not null)
                _dataPages.Add((header, file.Position));
            file.Position += packed;
        }
    }

    public long UnpackedBytes { get; }

    public bool HasRunLengths => _dataPages.Exists(page =>
        (page.Header.Child(FirstVersion)?.Number(2) ?? page.Header.Child(SecondVersion)!.Number(4)) == RunLengths);

    /// <summary>Gives the values without the nulls, and each row's definition level, as the library does.</summary>
    public void ReadBooleans(Span<bool> values, Span<int> levels, int mostLevel)
    {
        foreach ((ThriftStruct header, long start) in _dataPages)
        {
            byte[] stored = new byte[header.Number(3)];
            _file.Position = start;
            _file.ReadExactly(stored);
            ThriftStruct? second = header.Child(SecondVersion);
            int count = (second ?? header.Child(FirstVersion)!).Number(1), levelBytes = second?.Number(5) ?? 0, present = count;
            ReadOnlySpan<byte> data = second?.Number(7, absent: 1) == 0
                ? stored.AsSpan(levelBytes)
                : Unpack(stored[levelBytes..], header.Number(2) - levelBytes);
            if (mostLevel > 0)
            {
                ReadOnlySpan<byte> runs = second is null ? TakeCounted(ref data) : stored.AsSpan(0, levelBytes);
                Decode(runs, int.Log2(mostLevel) + 1, levels[..count]);
                present = levels[..count].Count(mostLevel);
                levels = levels[count..];
            }
            int[] bits = new int[present];
            Decode(TakeCounted(ref data), 1, bits);
            for (int i = 0; i < present; i++)
                values[i] = bits[i] != 0;
            values = values[present..];
        }
    }

    private static ReadOnlySpan<byte> TakeCounted(scoped ref ReadOnlySpan<byte> data)
    {
        ReadOnlySpan<byte> taken = data.Slice(4, BinaryPrimitives.ReadInt32LittleEndian(data));
        data = data[(4 + taken.Length)..];
        return taken;
    }

    /// <summary>Runs of one value alternate with groups of eight packed ones; the width is at most a byte.</summary>
    private static void Decode(ReadOnlySpan<byte> data, int width, Span<int> target)
    {
        using var reader = new BinaryReader(new MemoryStream(data.ToArray()));
        while (!target.IsEmpty)
        {
            uint head = (uint)reader.Read7BitEncodedInt();
            bool packed = (head & 1) == 1;
            int count = (int)Math.Min(target.Length, (head >> 1) * (packed ? 8L : 1));
            if (!packed)
                target[..count].Fill(reader.ReadByte());
            for (int i = 0, bits = 0, held = 0; packed && i < count; i++, bits >>= width, held -= width)
            {
                if (held < width)
                    (bits, held) = (bits | (reader.ReadByte() << held), held + 8);
                target[i] = bits & ((1 << width) - 1);
            }
            target = target[count..];
        }
    }

    private byte[] Unpack(byte[] packed, int size)
    {
        if (_codec == CompressionCodec.UNCOMPRESSED)
            return packed;
        byte[] bytes = new byte[size];
        if (_codec is CompressionCodec.SNAPPY or CompressionCodec.LZ4_RAW)
        {
            int length =
                _codec == CompressionCodec.SNAPPY ? Snappier.Snappy.Decompress(packed, bytes) : LZ4Codec.Decode(packed, bytes);
            return bytes[..length];
        }
        using Stream stream = _codec switch
        {
            CompressionCodec.GZIP => new GZipStream(new MemoryStream(packed), CompressionMode.Decompress),
            CompressionCodec.BROTLI => new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress),
            CompressionCodec.ZSTD => new ZstdSharp.DecompressionStream(new MemoryStream(packed)),
            _ => throw new NotSupportedException($"The compression {_codec} cannot be read."),
        };
        stream.ReadExactly(bytes);
        return bytes;
    }
}
