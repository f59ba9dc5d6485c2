using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace FastKernelCore.Tests;

/// <summary>
/// Takes a model file apart and puts it together as docs/model-format.md describes, with none of the library's code.
/// </summary>
internal static class ModelBytes
{
    private const int ChecksumStart = 37, ChecksumEnd = 45;

    public static (string Header, byte[] Data) Split(byte[] file)
    {
        int length = (int)BinaryPrimitives.ReadInt64LittleEndian(file);
        return (Encoding.UTF8.GetString(file, 8, length), file[(8 + length)..]);
    }

    /// <summary>A file with the right length and checksum.</summary>
    public static byte[] Join(string header, byte[] data)
    {
        byte[] text = Encoding.UTF8.GetBytes(header);
        byte[] file = [.. BitConverter.GetBytes((long)text.Length), .. text, .. data];
        uint crc = uint.MaxValue;
        foreach (byte value in file.AsSpan(ChecksumEnd))
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ (crc % 2 * 0x82F63B78);
        }
        Encoding.ASCII.GetBytes((~crc).ToString("x8", CultureInfo.InvariantCulture), file.AsSpan(ChecksumStart));
        return file;
    }
}
