using System.IO.Compression;
using System.IO.Hashing;
using K4os.Compression.LZ4;
using static FastKernelCore.Data.ThriftFields;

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
        long position = chunk.Start;
        while (true)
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
        int size = header.RequiredInt(PageHeader.StoredSize);
        if (size > input.Length - _reader.BaseStream.Position)
            throw new EndOfStreamException();
        byte[] stored = _reader.ReadBytes(size);
        if (header.Long(PageHeader.Checksum) is long checksum && (uint)checksum != Crc32.HashToUInt32(stored))
        {
            throw input.Error(
                $"the Parquet file is damaged: a page of {Wording.Quote(field.Name)} fails its checksum.");
        }
        return stored;
    }

    /// <summary>Null for a kind of page that holds no values.</summary>
    private Page? Open(ThriftStruct header, byte[] stored, Codec codec, bool hasLevels)
    {
        int size = header.RequiredInt(PageHeader.UnpackedSize);
        switch (header.Int(PageHeader.Type))
        {
            case DictionaryPage:
                int entries = header.Child(PageHeader.Dictionary)!.RequiredInt(DictionaryPageHeader.ValueCount);
                return new Page(IsDictionary: true, entries, PageValues.Plain, default, Unpack(codec, stored, size));
            case DataPage:
                return OpenVersion1(header.Child(PageHeader.Data)!, Unpack(codec, stored, size), hasLevels);
            case DataPageV2:
                return OpenVersion2(header.Child(PageHeader.DataV2)!, stored, codec, size);
            default:
                return null;
        }
    }

    private static Page OpenVersion1(ThriftStruct header, ArraySegment<byte> unpacked, bool hasLevels)
    {
        if (hasLevels && header.Int(DataPageHeader.LevelEncoding) != PageValues.Runs)
            throw new InvalidDataException("The levels are in an encoding that the format has given up.");
        var body = new PageBytes(unpacked);
        ArraySegment<byte> levels = hasLevels ? body.TakeCounted() : default;
        int count = header.RequiredInt(DataPageHeader.ValueCount);
        return new Page(IsDictionary: false, count, header.RequiredInt(DataPageHeader.Encoding), levels, body.Rest);
    }

    private Page OpenVersion2(ThriftStruct header, byte[] stored, Codec codec, int size)
    {
        // Levels of repetition come first, even where nothing repeats. Neither kind of level is compressed.
        var body = new PageBytes(stored);
        body.Take(header.Int(DataPageHeaderV2.RepetitionBytes) ?? 0);
        ArraySegment<byte> levels = body.Take(header.Int(DataPageHeaderV2.DefinitionBytes) ?? 0);
        if (header.Int(DataPageHeaderV2.IsCompressed) == 0)
            codec = Codec.None;
        ArraySegment<byte> values = Unpack(codec, body.Rest, size - body.Rest.Offset);
        int count = header.RequiredInt(DataPageHeaderV2.ValueCount);
        return new Page(IsDictionary: false, count, header.RequiredInt(DataPageHeaderV2.Encoding), levels, values);
    }

    private ArraySegment<byte> Unpack(Codec codec, ArraySegment<byte> packed, int size)
    {
        // A page of nulls may have no bytes at all, which no codec would write.
        if (codec == Codec.None || packed.Count == 0)
            return packed;
        if (size == 0)
            return Array.Empty<byte>();
        if (size < 0)
            throw new InvalidDataException("A page has a negative size.");
        _unpacked += size;
        input.RequireUnpackedSize(_unpacked);
        byte[] bytes = new byte[size];
        if (Inflate(codec, packed, bytes) != size)
            throw new InvalidDataException("A page has another size.");
        return bytes;
    }

    /// <summary>The count is of rows, with their nulls, or of a dictionary's entries.</summary>
    public sealed record Page(
        bool IsDictionary, int Count, int Encoding, ArraySegment<byte> Levels, ArraySegment<byte> Values);
}
