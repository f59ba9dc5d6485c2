using System.Text;

namespace FastKernelCore.Data;

/// <summary>A struct of Thrift's compact protocol, in which Parquet writes its footer and page headers.</summary>
/// <remarks>Fields are asked for by their numbers in parquet.thrift.</remarks>
internal sealed class ThriftStruct
{
    private const int True = 1, False = 2, Byte = 3, Int16 = 4, Int64 = 6, Double = 7, Binary = 8, List = 9, Struct = 12;

    /// <summary>No later field is of use.</summary>
    private const int MaxField = 15;

    private readonly object?[] _fields = new object?[MaxField + 1];

    public ThriftStruct(BinaryReader reader, int depth = 0)
    {
        long field = 0;
        for (int head = reader.ReadByte(); head != 0; head = reader.ReadByte())
        {
            field = head >> 4 == 0 ? Signed(reader) : field + (head >> 4);
            int type = head & 15;
            object? value = type is True or False ? 2L - type : Value(reader, type, depth + 1);
            if (field is >= 0 and <= MaxField)
                _fields[field] = value;
        }
    }

    /// <summary>A Boolean is 1 or 0.</summary>
    public long? Long(int field) => _fields[field] as long?;

    public int? Int(int field) => checked((int?)Long(field));

    public string? Text(int field) => _fields[field] is byte[] bytes ? Encoding.UTF8.GetString(bytes) : null;

    public ThriftStruct? Child(int field) => _fields[field] as ThriftStruct;

    public List<ThriftStruct> Children(int field) => _fields[field] as List<ThriftStruct> ?? [];

    private static long Signed(BinaryReader reader) => PageBytes.Unzigzag(reader.Read7BitEncodedInt64());

    private static object? Value(BinaryReader reader, int type, int depth) => type switch
    {
        _ when depth > Limits.Nesting => throw new InvalidDataException("Structs are nested too deeply."),
        True or False or Byte => (long)reader.ReadByte(),
        >= Int16 and <= Int64 => Signed(reader),
        Double => reader.ReadDouble(),
        Binary => Bytes(reader),
        List => Structs(reader, depth),
        Struct => new ThriftStruct(reader, depth),
        _ => throw new InvalidDataException("A field has no known type."),
    };

    private static byte[] Bytes(BinaryReader reader)
    {
        int count = reader.Read7BitEncodedInt();
        return count <= reader.BaseStream.Length ? reader.ReadBytes(count) : throw new EndOfStreamException();
    }

    /// <summary>Items of any other type are passed over.</summary>
    private static List<ThriftStruct> Structs(BinaryReader reader, int depth)
    {
        int head = reader.ReadByte();
        List<ThriftStruct> items = [];
        for (int count = head >> 4 == 15 ? reader.Read7BitEncodedInt() : head >> 4; count > 0; count--)
        {
            if (Value(reader, head & 15, depth + 1) is ThriftStruct item)
                items.Add(item);
            if (items.Count > 4 * Limits.Columns)
                throw new InvalidDataException("A list is too long.");
        }
        return items;
    }
}
