using System.Buffers.Binary;

namespace FastKernelCore.Data;

/// <summary>Decodes the values of a page in each encoding of the format.</summary>
internal static class PageValues
{
    public const int Plain = 0, Runs = 3;
    private const int OldDictionary = 2, Deltas = 5, DeltaLengths = 6, DeltaStrings = 7, Dictionary = 8, Streams = 9;

    /// <summary>A Boolean is given as one byte.</summary>
    private static readonly byte[][] Truths = [[0], [1]];

    public static NextValue Open(
        int encoding, ArraySegment<byte> bytes, ParquetField field, List<ArraySegment<byte>> dictionary) =>
        (encoding, field.Physical) switch
        {
            (OldDictionary or Dictionary, _) => LookedUp(bytes, dictionary),
            (Plain, PhysicalType.Boolean) => Bits(bytes),
            (Runs, PhysicalType.Boolean) => BitRuns(bytes),
            (Plain, PhysicalType.Bytes) => new PageBytes(bytes).TakeCounted,
            (Plain, _) => Fixed(bytes, field.Width),
            (Deltas, PhysicalType.Int32 or PhysicalType.Int64) => Sums(bytes, field.Width),
            (DeltaLengths, PhysicalType.Bytes) => Sized(bytes),
            (DeltaStrings, PhysicalType.Bytes or PhysicalType.FixedBytes) => Prefixed(bytes),
            (Streams, not (PhysicalType.Boolean or PhysicalType.Bytes)) => Gathered(bytes, field.Width),
            _ => throw new InvalidDataException($"The encoding {encoding} is unknown, or not for this type."),
        };

    private static NextValue LookedUp(ArraySegment<byte> bytes, List<ArraySegment<byte>> dictionary)
    {
        int width = bytes[0] <= 32 ? bytes[0] : throw new InvalidDataException("An index is wider than 32 bits.");
        var indices = new RunLengths(bytes.Slice(1), width);
        return () => dictionary[indices.Next()];
    }

    private static NextValue Bits(ArraySegment<byte> bytes)
    {
        long next = 0;
        return () => Truths[PageBytes.Unpack(bytes, next++, 1)];
    }

    private static NextValue BitRuns(ArraySegment<byte> bytes)
    {
        var bits = new RunLengths(new PageBytes(bytes).TakeCounted(), 1);
        return () => Truths[bits.Next()];
    }

    private static NextValue Fixed(ArraySegment<byte> bytes, int width)
    {
        var values = new PageBytes(bytes);
        return () => values.Take(width);
    }

    private static NextValue Sums(ArraySegment<byte> bytes, int width)
    {
        var numbers = new DeltaNumbers(bytes);
        byte[] value = new byte[sizeof(long)];
        return () =>
        {
            BinaryPrimitives.WriteInt64LittleEndian(value, numbers.Next());
            return new ArraySegment<byte>(value, 0, width);
        };
    }

    /// <summary>All lengths, and then all values.</summary>
    private static NextValue Sized(ArraySegment<byte> bytes)
    {
        var lengths = new DeltaNumbers(bytes);
        var values = new PageBytes(DeltaNumbers.After(bytes));
        return () => values.Take((int)lengths.Next());
    }

    /// <summary>How many bytes each value shares with the one before, and then the rest of each.</summary>
    private static NextValue Prefixed(ArraySegment<byte> bytes)
    {
        var prefixes = new DeltaNumbers(bytes);
        NextValue suffixes = Sized(DeltaNumbers.After(bytes));
        byte[] value = new byte[bytes.Count];
        int length = 0;
        return () =>
        {
            int shared = (int)prefixes.Next();
            if (shared > length)
                throw new InvalidDataException("A prefix is longer than the value before it.");
            ArraySegment<byte> suffix = suffixes();
            suffix.CopyTo(value, shared);
            length = shared + suffix.Count;
            return new ArraySegment<byte>(value, 0, length);
        };
    }

    /// <summary>The first byte of every value, then the second of every value, and so on.</summary>
    private static NextValue Gathered(ArraySegment<byte> bytes, int width)
    {
        if (bytes.Count == 0 || bytes.Count % width != 0)
            throw new InvalidDataException("The streams of bytes differ in length.");
        int count = bytes.Count / width;
        byte[] value = new byte[width];
        int next = 0;
        return () =>
        {
            for (int i = 0; i < width; i++)
                value[i] = bytes[i * count + next];
            next++;
            return value;
        };
    }
}
