using System.Buffers.Binary;
using static FastKernelCore.Data.ThriftFields;

namespace FastKernelCore.Data;

/// <summary>The end of a Parquet file, which lists its columns and says where their pages are.</summary>
internal sealed class ParquetFooter
{
    private const int Optional = 1, Repeated = 2;

    public ParquetFooter(Input input)
    {
        ThriftStruct file = Read(input);
        List<ThriftStruct> notes = file.Children(FileMetaData.KeyValues);
        string? Note(string key) => notes.Find(note => note.Text(KeyValue.Key) == key)?.Text(KeyValue.Value);
        Index = new PandasIndex(Note("pandas"));
        AddFields(input, file.Children(FileMetaData.Schema), ArrowSchema.DurationScales(Note("ARROW:schema")));
        foreach (ThriftStruct group in file.Children(FileMetaData.RowGroups))
        {
            if (group.Long(RowGroup.RowCount) is not (>= 0 and long rows))
                throw new InvalidDataException("No count of rows.");
            List<ThriftStruct> chunks = group.Children(RowGroup.Columns);
            if (rows > 0)
                Groups.Add((rows, Fields.ConvertAll(field => ChunkOf(chunks[field.Chunk], field, rows))));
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
        ThriftStruct? facts = chunk.Child(ColumnChunk.MetaData);
        if (facts?.Int(ColumnMetaData.Type) != (int)field.Physical || facts.Long(ColumnMetaData.ValueCount) != rows)
            throw new InvalidDataException("A column does not fit its row group.");

        // Some writers give the offset 0 for a dictionary that is not there, or that starts the data pages.
        long?[] offsets = [facts.Long(ColumnMetaData.DataPageOffset), facts.Long(ColumnMetaData.DictionaryPageOffset)];
        long start = offsets.Where(offset => offset > 0).Min()!.Value;
        return new Chunk(start, (ParquetPages.Codec)facts.RequiredInt(ColumnMetaData.Codec));
    }

    private static int WidthOf(PhysicalType physical, ThriftStruct element) => physical switch
    {
        PhysicalType.Boolean => 1,
        PhysicalType.Int32 or PhysicalType.Float => 4,
        PhysicalType.Int64 or PhysicalType.Double => 8,
        PhysicalType.Int96 => 12,
        PhysicalType.FixedBytes => element.Int(SchemaElement.TypeLength) ?? 0,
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
            int children = parent.Int(SchemaElement.ChildCount) ?? 0;
            if (path.Length >= Limits.Nesting && children > 0)
                throw input.Error($"the columns are nested more deeply than the limit of {Limits.Nesting}.");
            for (int i = 0; i < children; i++)
            {
                ThriftStruct element = schema[next++];
                string[] ownPath = [.. path, element.Text(SchemaElement.Name) ?? ""];
                characters += ownPath.Sum(name => name.Length);
                input.RequireUnpackedSize(characters);
                int? repetition = element.Int(SchemaElement.Repetition);
                int ownLevel = repetition == Optional ? level + 1 : level;
                bool repeats = isRepeated || repetition == Repeated;
                if (element.Int(SchemaElement.ChildCount) > 0 || element.Int(SchemaElement.Type) is not int type)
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
