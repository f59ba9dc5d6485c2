using Google.Protobuf;

namespace FastKernelCore.Onnx;

/// <summary>A protobuf message, given field by field. Nested ones are not copied until the whole is written.</summary>
internal sealed class Message
{
    private readonly List<Action<CodedOutputStream>> _fields = [];

    public long Length { get; private set; }

    public Message Add(int field, long value)
    {
        int length = CodedOutputStream.ComputeInt64Size(value);
        return Add(field, WireFormat.WireType.Varint, length, output => output.WriteInt64(value));
    }

    public Message AddFloat(int field, float value) =>
        Add(field, WireFormat.WireType.Fixed32, sizeof(float), output => output.WriteFloat(value));

    public Message Add(int field, string text) => Add(field, ByteString.CopyFromUtf8(text));

    public Message Add(int field, ByteString bytes) => Add(
        field, WireFormat.WireType.LengthDelimited, CodedOutputStream.ComputeBytesSize(bytes),
        output => output.WriteBytes(bytes));

    /// <summary><paramref name="child"/> must be complete.</summary>
    public Message Add(int field, Message child)
    {
        long length = CodedOutputStream.ComputeInt64Size(child.Length) + child.Length;
        return Add(field, WireFormat.WireType.LengthDelimited, length, output =>
        {
            output.WriteInt64(child.Length);
            child.WriteFields(output);
        });
    }

    public void Write(Stream stream)
    {
        using var output = new CodedOutputStream(stream, leaveOpen: true);
        WriteFields(output);
    }

    private void WriteFields(CodedOutputStream output) => _fields.ForEach(write => write(output));

    private Message Add(int field, WireFormat.WireType type, long length, Action<CodedOutputStream> write)
    {
        Length += CodedOutputStream.ComputeTagSize(field) + length;
        _fields.Add(output =>
        {
            output.WriteTag(field, type);
            write(output);
        });
        return this;
    }
}
