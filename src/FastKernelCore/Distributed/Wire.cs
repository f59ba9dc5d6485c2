using System.Runtime.InteropServices;
using System.Text;

namespace FastKernelCore;

/// <summary>The parts of a message between ranks.</summary>
/// <remarks>All ranks run the same build, so a message has no version and no byte order.</remarks>
internal static class Wire
{
    public static byte[] Pack(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(bytes, Encoding.UTF8, leaveOpen: true))
            write(writer);
        return bytes.ToArray();
    }

    public static BinaryReader Unpack(byte[] message) => new(new MemoryStream(message), Encoding.UTF8);

    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteOptional(this BinaryWriter writer, string? text) =>
        writer.WriteTexts(text is null ? null : [text]);

    public static string? ReadOptional(this BinaryReader reader) => reader.ReadTexts()?[0];

    public static void WriteTexts(this BinaryWriter writer, IReadOnlyCollection<string>? texts)
    {
        writer.Write(texts?.Count ?? -1);
        foreach (string text in texts ?? [])
            writer.Write(text);
    }

    public static string[]? ReadTexts(this BinaryReader reader)
    {
        int count = reader.ReadInt32();
        return count < 0 ? null : [.. Enumerable.Range(0, count).Select(_ => reader.ReadString())];
    }
}
