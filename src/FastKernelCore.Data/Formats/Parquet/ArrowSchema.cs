using System.Buffers.Binary;
using System.Text;

namespace FastKernelCore.Data;

/// <summary>The schema that Arrow leaves in a Parquet file's notes: a Message of Schema.fbs, in FlatBuffers.</summary>
internal sealed class ArrowSchema
{
    private const int StructType = 13, DurationType = 18, Milliseconds = 1;

    // The places of members in the tables Message, Schema, Field and Duration.
    private const int MessageHeader = 2, SchemaFields = 1, DurationUnit = 0;
    private const int FieldName = 0, FieldTypeTag = 2, FieldType = 3, FieldChildren = 5;

    private readonly Dictionary<string, int> _scales = [];
    private readonly byte[] _bytes;
    private int _budget;

    private ArrowSchema(byte[] bytes)
    {
        // The length comes first, and since Arrow 0.15 a mark before that.
        _bytes = bytes[(BinaryPrimitives.ReadInt32LittleEndian(bytes) == -1 ? 8 : 4)..];
        _budget = 8 * _bytes.Length;
    }

    /// <summary>For each column of durations, the decimals of a second that it counts in.</summary>
    public static Dictionary<string, int> DurationScales(string? base64)
    {
        if (base64 is null)
            return [];
        var schema = new ArrowSchema(Convert.FromBase64String(base64));
        int message = schema.Follow(0);
        int header = schema.Follow(schema.Slot(message, MessageHeader));
        schema.AddFields(schema.Slot(header, SchemaFields), prefix: "", depth: 0);
        return schema._scales;
    }

    private void AddFields(int slot, string prefix, int depth)
    {
        if (slot < 0)
            return;
        int vector = Follow(slot);
        for (int i = 0; i < Int32At(vector); i++)
        {
            int field = Follow(vector + 4 + 4 * i);
            string name = prefix + TextAt(Slot(field, FieldName));

            // Offsets may lead to one field again and again.
            _budget -= 1 + name.Length / 16;
            if (_budget < 0 || depth > Limits.Nesting)
                throw new InvalidDataException("Arrow's schema has no end.");
            int type = Slot(field, FieldTypeTag) is >= 0 and int tag ? _bytes[tag] : 0;
            if (type == StructType)
                AddFields(Slot(field, FieldChildren), name + ".", depth + 1);
            else if (type == DurationType)
                _scales[name.Trim()] = ScaleOf(Follow(Slot(field, FieldType)));
        }
    }

    /// <summary>The units 0 to 3 are seconds, milliseconds, microseconds and nanoseconds.</summary>
    private int ScaleOf(int duration)
    {
        int unit = Slot(duration, DurationUnit) is >= 0 and int stored ? UInt16At(stored) : Milliseconds;
        return unit <= 3 ? 3 * unit : throw new InvalidDataException("A duration has no known unit.");
    }

    /// <summary>Where a table stores a member; −1 if that has its default.</summary>
    private int Slot(int table, int member)
    {
        int offsets = table - Int32At(table);
        int entry = 4 + 2 * member;
        int offset = entry < UInt16At(offsets) ? UInt16At(offsets + entry) : 0;
        return offset == 0 ? -1 : table + offset;
    }

    private int Follow(int slot) => slot + Int32At(slot);

    private string TextAt(int slot) =>
        slot < 0 ? "" : Encoding.UTF8.GetString(_bytes, Follow(slot) + 4, Int32At(Follow(slot)));

    private int Int32At(int place) => BinaryPrimitives.ReadInt32LittleEndian(_bytes.AsSpan(place));

    private int UInt16At(int place) => BinaryPrimitives.ReadUInt16LittleEndian(_bytes.AsSpan(place));
}
