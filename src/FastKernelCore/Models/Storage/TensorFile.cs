using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace FastKernelCore;

/// <summary>
/// Matrices of doubles and text fields in the safetensors layout, with our version and checksum among the fields.
/// </summary>
/// <remarks>
/// .NET runs little-endian on every platform that we build for, so arrays are written as they are in memory.
/// </remarks>
internal sealed class TensorFile
{
    /// <summary>The newest format.</summary>
    public const int Version = 3;

    private const string Format = "fastkernelcore";
    private const string Metadata = "__metadata__";
    private const int MaxHeader = 100_000_000;
    private const int ChecksumDigits = 8;
    private const int ChunkValues = 1 << 20;

    private int _version = 1;

    public SortedDictionary<string, string> Fields { get; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, Matrix> Tensors { get; } = new(StringComparer.Ordinal);

    /// <summary>
    /// The checksum stands first, so it has a fixed place and covers every byte of the header after it.
    /// </summary>
    private static ReadOnlySpan<byte> Opening => "{\"__metadata__\":{\"checksum\":\""u8;

    /// <summary>
    /// Opens a file for <paramref name="read"/>, and puts its name into what that says is wrong with it.
    /// </summary>
    public static T Open<T>(string path, Func<Stream, T> read)
    {
        if (Directory.Exists(path))
            throw new IOException($"Cannot read '{path}': it is a folder.");
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        try
        {
            return read(stream);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }

    /// <summary>
    /// Reads a file, and builds something from it; whatever is inconsistent in it is reported as damage.
    /// </summary>
    public static T Read<T>(Stream stream, Func<TensorFile, T> build)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanSeek)
        {
            using var copy = new MemoryStream();
            stream.CopyTo(copy);
            copy.Position = 0;
            return Read(copy, build);
        }
        try
        {
            return build(Read(stream));
        }
        catch (EndOfStreamException error)
        {
            throw new InvalidDataException("The file was cut short while it was being read.", error);
        }
        catch (Exception error) when (IsSignOfDamage(error))
        {
            throw new InvalidDataException($"The file is damaged: {error.Message}", error);
        }
    }

    /// <summary>
    /// A file is written in the lowest format that holds all its parts, so that older releases read what they can.
    /// </summary>
    public void Needs(int version) => _version = Math.Max(_version, version);

    public void Write(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        byte[] header = Header();
        if (header.Length > MaxHeader)
            throw new IOException($"The header would have {header.Length} bytes, and the format allows {MaxHeader}.");
        Encoding.ASCII.GetBytes(Checksum(header, Tensors.Values), header.AsSpan(Opening.Length));
        Span<byte> length = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(length, header.Length);
        stream.Write(length);
        stream.Write(header);
        foreach (ArraySegment<double> chunk in Tensors.Values.SelectMany(Chunks))
            stream.Write(MemoryMarshal.AsBytes(chunk.AsSpan()));
    }

    private static bool IsSignOfDamage(Exception error) => error
        is JsonException or InvalidOperationException or FormatException or ArgumentException or KeyNotFoundException
        or OverflowException or NotSupportedException;

    private static TensorFile Read(Stream stream)
    {
        byte[] header = ReadHeader(stream);
        using var document = JsonDocument.Parse(header, new JsonDocumentOptions { AllowDuplicateProperties = false });
        var file = new TensorFile();
        foreach (JsonProperty field in document.RootElement.GetProperty(Metadata).EnumerateObject())
            file.Fields[field.Name] = field.Value.GetString() ?? throw new FormatException($"'{field.Name}' is null.");
        int version = int.Parse(file.Fields["version"], NumberStyles.None, CultureInfo.InvariantCulture);

        // The checksum takes the arrays in the file's order.
        List<Matrix> tensors = [];
        long start = stream.Position;
        foreach (JsonProperty entry in document.RootElement.EnumerateObject().Where(entry => entry.Name != Metadata))
        {
            Matrix tensor = ReadTensor(stream, entry, offset: stream.Position - start, version);
            file.Tensors[entry.Name] = tensor;
            tensors.Add(tensor);
        }

        if (stream.Position != stream.Length || file.Fields["checksum"] != Checksum(header, tensors))
        {
            string claim = version > Version ? $" It claims the newer format version {version}." : "";
            throw new InvalidDataException($"The file is damaged: its checksum does not match.{claim}");
        }
        if (version < 1 || file.Fields["format"] != Format)
            throw new FormatException("It names no format and version that ever existed.");
        return version <= Version ? file : throw TooNew(version);
    }

    /// <summary>Reads the next array, whose entry in the header must place it at <paramref name="offset"/>.</summary>
    private static Matrix ReadTensor(Stream stream, JsonProperty entry, long offset, int version)
    {
        int[] shape = [.. entry.Value.GetProperty("shape").EnumerateArray().Select(size => size.GetInt32())];
        long[] range = [.. entry.Value.GetProperty("data_offsets").EnumerateArray().Select(end => end.GetInt64())];
        bool isMatrix = entry.Value.GetProperty("dtype").GetString() == "F64" && shape is [>= 0, >= 0];
        bool isNext = range.Length == 2 && range[0] == offset;
        if (!isMatrix || !isNext || range[1] - offset != checked(8L * shape[0] * shape[1]))
            throw version > Version ? TooNew(version) : new FormatException($"The layout of '{entry.Name}' is wrong.");
        if (range[1] - offset > stream.Length - stream.Position)
            throw CutShort(stream, $"'{entry.Name}'");

        Matrix tensor = Matrix.Uninitialized(shape[0], shape[1]);
        foreach (ArraySegment<double> chunk in Chunks(tensor))
            stream.ReadExactly(MemoryMarshal.AsBytes(chunk.AsSpan()));
        return tensor;
    }

    private static InvalidDataException TooNew(int version) => new(
        $"The file has format version {version}, and this FastKernelCore reads up to version {Version}. Update it.");

    private static byte[] ReadHeader(Stream stream)
    {
        Span<byte> start = stackalloc byte[sizeof(long) + Opening.Length];
        int read = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (read > sizeof(long) && !Opening.StartsWith(start[sizeof(long)..read]))
            throw new InvalidDataException("This is not a FastKernelCore file, or its first bytes are damaged.");
        if (read < start.Length)
            throw new InvalidDataException($"The file is cut short: it has only {read} bytes.");
        long length = BinaryPrimitives.ReadInt64LittleEndian(start);
        if (length < Opening.Length + ChecksumDigits || length > MaxHeader)
            throw new InvalidDataException($"The file is damaged: it claims a header of {length} bytes.");
        stream.Position -= Opening.Length;
        if (length > stream.Length - stream.Position)
            throw CutShort(stream, "its header");
        byte[] header = new byte[length];
        stream.ReadExactly(header);
        return header;
    }

    private static InvalidDataException CutShort(Stream stream, string part) =>
        new($"The file is cut short: it has {stream.Length} bytes, and ends inside {part}.");

    // CRC-32C is in the runtime and in the CPU; SHA-256 would need a native library.
    private static string Checksum(byte[] header, IEnumerable<Matrix> tensors)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in header.AsSpan(Opening.Length + ChecksumDigits))
            crc = BitOperations.Crc32C(crc, value);
        foreach (Matrix tensor in tensors)
        {
            foreach (double value in tensor.Values)
                crc = BitOperations.Crc32C(crc, BitConverter.DoubleToUInt64Bits(value));
        }
        return (~crc).ToString("x8", CultureInfo.InvariantCulture);
    }

    // A span of bytes cannot cover a whole large array.
    private static IEnumerable<ArraySegment<double>> Chunks(Matrix matrix)
    {
        ArraySegment<double> rest = matrix.Values;
        while (rest.Count > 0)
        {
            int count = Math.Min(rest.Count, ChunkValues);
            yield return rest[..count];
            rest = rest[count..];
        }
    }

    private byte[] Header()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteStartObject(Metadata);
            json.WriteString("checksum", new string('0', ChecksumDigits));
            json.WriteString("format", Format);
            json.WriteString("version", _version.ToString(CultureInfo.InvariantCulture));
            foreach ((string name, string value) in Fields)
                json.WriteString(name, value);
            json.WriteEndObject();
            long offset = 0;
            foreach ((string name, Matrix tensor) in Tensors)
            {
                json.WriteStartObject(name);
                json.WriteString("dtype", "F64");
                WritePair(json, "shape", tensor.Rows, tensor.Columns);
                long end = offset + 8L * tensor.Values.Length;
                WritePair(json, "data_offsets", offset, end);
                json.WriteEndObject();
                offset = end;
            }
            json.WriteEndObject();
        }

        // Spaces align the arrays to 8 bytes, for readers that map the file.
        return [.. buffer.WrittenSpan, .. Enumerable.Repeat((byte)' ', -buffer.WrittenCount & 7)];
    }

    private static void WritePair(Utf8JsonWriter json, string name, long first, long second)
    {
        json.WriteStartArray(name);
        json.WriteNumberValue(first);
        json.WriteNumberValue(second);
        json.WriteEndArray();
    }
}
