using System.Text;

namespace FastKernelCore.Data;

/// <summary>A struct of Thrift's compact protocol, in which Parquet writes its footer and page headers.</summary>
/// <remarks>Fields are asked for by their numbers, which <see cref="ThriftFields"/> names.</remarks>
internal sealed class ThriftStruct
{
    // The types of a field. A Boolean field has its value in its type.
    private const int True = 1, False = 2, Byte = 3, Int16 = 4, Int64 = 6, Double = 7;
    private const int Binary = 8, List = 9, Struct = 12;

    /// <summary>No later field is of use.</summary>
    private const int MaxField = 15;

    private readonly object?[] _fields = new object?[MaxField + 1];

    public ThriftStruct(BinaryReader reader, int depth = 0)
    {
        long field = 0;
        for (int head = reader.ReadByte(); head != 0; head = reader.ReadByte())
        {
            int step = head >> 4;
            int type = head & 15;
            field = step == 0 ? Signed(reader) : field + step;
            object? value = type switch
            {
                True => 1L,
                False => 0L,
                _ => Value(reader, type, depth + 1),
            };
            if (field is >= 0 and <= MaxField)
                _fields[field] = value;
        }
    }

    /// <summary>A Boolean is 1 or 0.</summary>
    public long? Long(int field) => _fields[field] as long?;

    public int? Int(int field) => checked((int?)Long(field));

    public int RequiredInt(int field) => Int(field) ?? throw new InvalidDataException("A required field is absent.");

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
        int count = head >> 4;
        if (count == 15)
            count = reader.Read7BitEncodedInt();
        List<ThriftStruct> items = [];
        for (int i = 0; i < count; i++)
        {
            if (Value(reader, head & 15, depth + 1) is ThriftStruct item)
                items.Add(item);
            if (items.Count > 4 * Limits.Columns)
                throw new InvalidDataException("A list is too long.");
        }
        return items;
    }
}
