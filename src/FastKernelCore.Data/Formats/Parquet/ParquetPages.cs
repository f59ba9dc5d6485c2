using System.IO.Compression;
using System.IO.Hashing;
using K4os.Compression.LZ4;

namespace FastKernelCore.Data;

/// <summary>Reads the pages of a Parquet file for one pass: checks them, and unpacks them within the limit.</summary>
internal sealed class ParquetPages(Input input) : IDisposable
{
    private const int DataPage = 0, DictionaryPage = 2, DataPageV2 = 3;
    private readonly BinaryReader _reader = new(new BufferedStream(new InputStream(input)));
    private long _unpacked;

    /// <summary>Numbered as in the file.</summary>
    public enum Codec
    {
        None,
        Snappy,
        Gzip,
        Lzo,
        Brotli,
        OldLz4,
        Zstandard,
        Lz4,
    }

    /// <summary>The dictionary and data pages from the start of a chunk, for as long as they are asked for.</summary>
    public IEnumerable<Page> Of(ParquetFooter.Chunk chunk, ParquetField field)
    {
        for (long position = chunk.Start; ;)
        {
            _reader.BaseStream.Position = position;
            var header = new ThriftStruct(_reader);
            byte[] stored = ReadBody(header, field);
            position = _reader.BaseStream.Position;
            if (Open(header, stored, chunk.Codec, hasLevels: field.MaxLevel > 0) is Page page)
                yield return page;
        }
    }

    public void Dispose() => _reader.Dispose();

    private static int Inflate(Codec codec, ArraySegment<byte> packed, byte[] bytes)
    {
        switch (codec)
        {
            case Codec.Snappy:
                return Snappier.Snappy.Decompress(packed.AsSpan(), bytes);
            case Codec.Lz4:
                return LZ4Codec.Decode(packed, bytes);
            case Codec.Brotli:
                return BrotliDecoder.TryDecompress(packed, bytes, out int written) ? written : -1;
            case Codec.Zstandard:
                using (var zstandard = new ZstdSharp.Decompressor())
                    return zstandard.Unwrap(packed.AsSpan(), bytes.AsSpan());
            case Codec.Gzip:
                var source = new MemoryStream(packed.Array!, packed.Offset, packed.Count);
                using (var gzip = new GZipStream(source, CompressionMode.Decompress))
                {
                    gzip.ReadExactly(bytes);
                    return gzip.ReadByte() < 0 ? bytes.Length : -1;
                }
            default:
                throw new InvalidDataException($"The compression {codec} is unknown.");
        }
    }

    private byte[] ReadBody(ThriftStruct header, ParquetField field)
    {
        int size = header.Int(3)!.Value;
        if (size > input.Length - _reader.BaseStream.Position)
            throw new EndOfStreamException();
        byte[] stored = _reader.ReadBytes(size);
        if (header.Long(4) is long checksum && (uint)checksum != Crc32.HashToUInt32(stored))
        {
            throw input.Error(
                $"the Parquet file is damaged: a page of {Wording.Quote(field.Name)} fails its checksum.");
        }
        return stored;
    }

    /// <summary>Null for a kind of page that holds no values.</summary>
    private Page? Open(ThriftStruct header, byte[] stored, Codec codec, bool hasLevels)
    {
        int size = header.Int(2)!.Value;
        switch (header.Int(1))
        {
            case DictionaryPage:
                int entries = header.Child(7)!.Int(1)!.Value;
                return new Page(IsDictionary: true, entries, PageValues.Plain, default, Unpack(codec, stored, size));
            case DataPage:
                ThriftStruct first = header.Child(5)!;
                if (hasLevels && first.Int(3) != PageValues.Runs)
                    throw new InvalidDataException("The levels are in an encoding that the format has given up.");
                var body = new PageBytes(Unpack(codec, stored, size));
                ArraySegment<byte> counted = hasLevels ? body.TakeCounted() : default;
                return new Page(IsDictionary: false, first.Int(1)!.Value, first.Int(2)!.Value, counted, body.Rest);
            case DataPageV2:
                // Levels of repetition come first, even where nothing repeats. Neither kind of level is compressed.
                ThriftStruct second = header.Child(8)!;
                var parts = new PageBytes(stored);
                parts.Take(second.Int(6) ?? 0);
                ArraySegment<byte> levels = parts.Take(second.Int(5) ?? 0);
                int valueBytes = size - parts.Rest.Offset;
                ArraySegment<byte> values = Unpack(second.Int(7) == 0 ? Codec.None : codec, parts.Rest, valueBytes);
                return new Page(IsDictionary: false, second.Int(1)!.Value, second.Int(4)!.Value, levels, values);
            default:
                return null;
        }
    }

    private ArraySegment<byte> Unpack(Codec codec, ArraySegment<byte> packed, int size)
    {
        // A page of nulls may have no bytes at all, which no codec would write.
        if (codec == Codec.None || packed.Count == 0)
            return packed;
        if (size == 0)
            return Array.Empty<byte>();
        _unpacked += size > 0 ? size : throw new InvalidDataException("A page has a negative size.");
        input.RequireUnpackedSize(_unpacked);
        byte[] bytes = new byte[size];
        return Inflate(codec, packed, bytes) == size
            ? bytes
            : throw new InvalidDataException("A page has another size.");
    }

    /// <summary>The count is of rows, with their nulls, or of a dictionary's entries.</summary>
    public sealed record Page(
        bool IsDictionary, int Count, int Encoding, ArraySegment<byte> Levels, ArraySegment<byte> Values);
}
