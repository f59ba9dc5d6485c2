namespace FastKernelCore.Data;

/// <summary>The whole numbers, structs and lists of structs in a struct of Thrift's compact protocol, by field number.</summary>
internal sealed class ThriftStruct
{
    private const int True = 1, False = 2, Byte = 3, Int16 = 4, Int64 = 6, Double = 7, Binary = 8, List = 9, Struct = 12;
    private readonly Dictionary<long, object?> _fields = [];

    /// <summary>Reads up to the struct's end, or up to the end of the field <paramref name="last"/>.</summary>
    public ThriftStruct(BinaryReader reader, int last = -1, int depth = 0)
    {
        long field = 0;
        for (int head; field != last && (head = reader.ReadByte()) != 0;)
        {
            field = head >> 4 == 0 ? Signed(reader) : field + (head >> 4);
            _fields[field] = (head & 15) is True or False ? 2L - (head & 15) : Value(reader, head & 15, depth + 1);
        }
    }

    /// <summary>A Boolean is 1 or 0.</summary>
    public int Number(int field, int absent = 0) => _fields.GetValueOrDefault(field) is long value ? checked((int)value) : absent;

    public ThriftStruct? Child(int field) => _fields.GetValueOrDefault(field) as ThriftStruct;

    public List<ThriftStruct> Children(int field) => _fields.GetValueOrDefault(field) as List<ThriftStruct> ?? [];

    private static long Signed(BinaryReader reader) => reader.Read7BitEncodedInt64() is var bits ? (bits >>> 1) ^ -(bits & 1) : 0;

    private static object? Value(BinaryReader reader, int type, int depth)
    {
        switch (depth > Limits.Nesting ? 0 : type)
        {
            case >= Int16 and <= Int64:
                return Signed(reader);
            case Struct:
                return new ThriftStruct(reader, -1, depth);
            case List:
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
            case True or False or Byte:
                return (long)reader.ReadByte();
            case Double:
                return reader.ReadDouble();
            case Binary:
                reader.BaseStream.Seek((uint)reader.Read7BitEncodedInt(), SeekOrigin.Current);
                return null;
            default:
                throw new InvalidDataException("A field has no known type.");
        }
    }
}
