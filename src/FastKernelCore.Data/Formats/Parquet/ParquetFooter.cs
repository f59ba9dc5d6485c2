using System.Buffers.Binary;

namespace FastKernelCore.Data;

/// <summary>The end of a Parquet file, which lists its columns and says where their pages are.</summary>
internal sealed class ParquetFooter
{
    private const int Optional = 1, Repeated = 2;

    public ParquetFooter(Input input)
    {
        ThriftStruct file = Read(input);
        string? Note(string key) => file.Children(5).Find(note => note.Text(1) == key)?.Text(2);
        Index = new PandasIndex(Note("pandas"));
        AddFields(input, file.Children(2), ArrowSchema.DurationScales(Note("ARROW:schema")));
        foreach (ThriftStruct group in file.Children(4))
        {
            long rows = group.Long(3) is >= 0 and long count
                ? count
                : throw new InvalidDataException("No count of rows.");
            if (rows > 0)
                Groups.Add((rows, Fields.ConvertAll(field => ChunkOf(group.Children(1)[field.Chunk], field, rows))));
        }
    }

    public List<ParquetField> Fields { get; } = [];

    /// <summary>The columns of lists, maps and bytes, once for each of their parts.</summary>
    public List<string> LeftOut { get; } = [];

    /// <summary>The row groups that have rows, each with a chunk for each of <see cref="Fields"/>.</summary>
    public List<(long Rows, List<Chunk> Chunks)> Groups { get; } = [];

    public PandasIndex Index { get; }

    private static ThriftStruct Read(Input input)
    {
        Span<byte> end = stackalloc byte[8];
        input.ReadAt(input.Length - end.Length, end);
        int length = BinaryPrimitives.ReadInt32LittleEndian(end);
        if (!end.EndsWith("PAR1"u8) || length > input.Length - end.Length)
            throw new InvalidDataException("The footer is missing.");
        byte[] footer = new byte[length];
        input.ReadAt(input.Length - end.Length - length, footer);
        using var reader = new BinaryReader(new MemoryStream(footer));
        return new ThriftStruct(reader);
    }

    private static Chunk ChunkOf(ThriftStruct chunk, ParquetField field, long rows)
    {
        if (chunk.Child(3) is not ThriftStruct facts || facts.Int(1) != (int)field.Physical || facts.Long(5) != rows)
            throw new InvalidDataException("A column does not fit its row group.");

        // Some writers give the offset 0 for a dictionary that is not there, or that starts the data pages.
        long?[] offsets = [facts.Long(9), facts.Long(11)];
        return new Chunk(offsets.Where(offset => offset > 0).Min()!.Value, (ParquetPages.Codec)facts.Int(4)!.Value);
    }

    private static int WidthOf(PhysicalType physical, ThriftStruct element) => physical switch
    {
        PhysicalType.Boolean => 1,
        PhysicalType.Int32 or PhysicalType.Float => 4,
        PhysicalType.Int64 or PhysicalType.Double => 8,
        PhysicalType.Int96 => 12,
        PhysicalType.FixedBytes => element.Int(2) ?? 0,
        _ => 0,
    };

    /// <summary>
    /// The schema is a tree, listed depth first. Each leaf has a chunk, whether it can be read or not.
    /// </summary>
    private void AddFields(Input input, List<ThriftStruct> schema, Dictionary<string, int> durations)
    {
        int next = 1;
        long characters = 0;
        AddChildren(schema[0], path: [], level: 0, isRepeated: false);

        void AddChildren(ThriftStruct parent, string[] path, int level, bool isRepeated)
        {
            if (path.Length >= Limits.Nesting && parent.Int(5) > 0)
                throw input.Error($"the columns are nested more deeply than the limit of {Limits.Nesting}.");
            for (int i = 0; i < parent.Int(5); i++)
            {
                ThriftStruct element = schema[next++];
                string[] ownPath = [.. path, element.Text(4) ?? ""];
                characters += ownPath.Sum(name => name.Length);
                input.RequireUnpackedSize(characters);
                int ownLevel = level + (element.Int(3) == Optional ? 1 : 0);
                bool repeats = isRepeated || element.Int(3) == Repeated;
                if (element.Int(5) > 0 || element.Int(1) is not int type)
                    AddChildren(element, ownPath, ownLevel, repeats);
                else if (repeats || !TryAdd(element, (PhysicalType)type, string.Join('.', ownPath).Trim(), ownLevel))
                    LeftOut.Add(ownPath[0]);
            }
        }

        bool TryAdd(ThriftStruct element, PhysicalType physical, string name, int level)
        {
            int width = WidthOf(physical, element);
            if (ParquetType.Of(element, physical, width) is not ParquetType type)
                return false;
            if (type.Kind == ParquetType.Meaning.Signed && durations.TryGetValue(name, out int scale))
                type = new ParquetType(ParquetType.Meaning.Duration, scale);
            Fields.Add(new ParquetField(name, Fields.Count + LeftOut.Count, level, physical, width, type));
            return true;
        }
    }

    /// <summary>The pages of one column in one row group.</summary>
    public readonly record struct Chunk(long Start, ParquetPages.Codec Codec);
}
