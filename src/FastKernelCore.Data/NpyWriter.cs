using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace FastKernelCore.Data;

/// <summary>Writes rows as a NumPy .npy array of doubles, version 1.0.</summary>
public static class NpyWriter
{
    private const int HeaderBytes = 128;

    /// <summary>Writes <paramref name="rows"/> to any stream. Allocates only the header.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="stream"/> is null.</exception>
    public static void Write(Stream stream, Rows rows)
    {
        ArgumentNullException.ThrowIfNull(stream);
        WriteHeader(stream, rows.Count, rows.Columns);
        WriteValues(stream, rows.Values.Span);
    }

    /// <summary>Writes <paramref name="batches"/> as one array, then seeks back to fill in the count of rows.</summary>
    /// <remarks>
    /// Allocates only the header. An array left unfinished by an exception has no header, so nothing reads it.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// The stream cannot seek, or a batch does not have <paramref name="columns"/> columns.
    /// </exception>
    public static void Write(Stream stream, int columns, IEnumerable<Rows> batches)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(batches);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns);
        if (!stream.CanSeek)
            throw new ArgumentException("Writing .npy in batches needs a stream that can seek.", nameof(stream));
        long start = stream.Position;
        long rows = 0;
        stream.Write(new byte[HeaderBytes]);
        foreach (Rows batch in batches)
        {
            if (batch.Columns != columns)
            {
                throw new ArgumentException(
                    $"A batch has {batch.Columns} columns, but needs {columns}.", nameof(batches));
            }
            WriteValues(stream, batch.Values.Span);
            rows += batch.Count;
        }
        long end = stream.Position;
        stream.Position = start;
        WriteHeader(stream, rows, columns);
        stream.Position = end;
    }

    private static void WriteHeader(Stream stream, long rows, int columns)
    {
        string type = BitConverter.IsLittleEndian ? "<f8" : ">f8";
        string fields = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({rows}, {columns}), }}";

        // The magic, the version and the length of the dictionary take ten bytes.
        const int DictionaryBytes = HeaderBytes - 10;
        byte[] dictionary = Encoding.ASCII.GetBytes(fields.PadRight(DictionaryBytes - 1) + "\n");
        byte[] header = [0x93, .. "NUMPY"u8, 1, 0, 0, 0, .. dictionary];
        BinaryPrimitives.WriteUInt16LittleEndian(header.AsSpan(8), DictionaryBytes);
        stream.Write(header);
    }

    private static void WriteValues(Stream stream, ReadOnlySpan<double> values)
    {
        // In pieces, because the bytes of a large table pass the length of a span.
        while (!values.IsEmpty)
        {
            int count = Math.Min(values.Length, 1 << 20);
            stream.Write(MemoryMarshal.AsBytes(values[..count]));
            values = values[count..];
        }
    }
}
