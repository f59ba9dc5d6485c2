using System.Buffers.Binary;

namespace FastKernelCore.Data;

/// <summary>The bytes of a page that are still to be read. Reading past their end throws.</summary>
internal sealed class PageBytes(ArraySegment<byte> bytes)
{
    public ArraySegment<byte> Rest { get; private set; } = bytes;

    public static long Unzigzag(long bits) => (bits >>> 1) ^ -(bits & 1);

    /// <summary>One of the numbers of <paramref name="width"/> bits that are packed from the lowest bit up.</summary>
    public static long Unpack(ReadOnlySpan<byte> packed, long index, int width)
    {
        long firstBit = index * width;
        ReadOnlySpan<byte> from = packed[checked((int)(firstBit >> 3))..];
        int shift = (int)(firstBit & 7);
        if (from.Length >= sizeof(long) && width <= 56)
            return (BinaryPrimitives.ReadInt64LittleEndian(from) >>> shift) & ((1L << width) - 1);
        UInt128 bits = 0;
        for (int i = 0; 8 * i < shift + width; i++)
            bits |= (UInt128)from[i] << (8 * i);
        return (long)((bits >> shift) & ((UInt128.One << width) - 1));
    }

    public ArraySegment<byte> Take(int count)
    {
        ArraySegment<byte> taken = Rest.Slice(0, count);
        Rest = Rest.Slice(count);
        return taken;
    }

    /// <summary>Some writers leave off the padding of a page's last packed numbers.</summary>
    public ArraySegment<byte> TakeAtMost(long count) => Take((int)Math.Min(count, Rest.Count));

    /// <summary>Bytes that follow their own count.</summary>
    public ArraySegment<byte> TakeCounted() => Take(BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int))));

    public long Varint()
    {
        long value = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            byte next = Take(1)[0];
            value |= (next & 127L) << shift;
            if (next < 128)
                return value;
        }
        throw new InvalidDataException("A number has no end.");
    }
}
