using Parquet;
using Parquet.Schema;

namespace FastKernelCore.Data.Tests;

internal static class ParquetFiles
{
    /// <summary>The first row holds the names. A column with any text is text; the others are doubles.</summary>
    public static byte[] Of(object?[][] cells, int rowsInGroup = 1000) => Task.Run(async () =>
    {
        DataField[] fields = [.. cells[0].Select((name, i) =>
            new DataField((string)name!, cells.Skip(1).Any(row => row[i] is string) ? typeof(string) : typeof(double?)))];
        var stream = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream))
        {
            foreach (object?[][] rows in cells.Skip(1).Chunk(rowsInGroup))
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                foreach ((int i, DataField field) in fields.Index())
                {
                    if (field.ClrType == typeof(double))
                        await group.WriteAsync<double>(field, rows.Select(row => (double?)row[i]).ToArray());
                    else
                        await group.WriteAsync(field, rows.Select(row => (string?)row[i]).ToArray());
                }
            }
        }
        return stream.ToArray();
    }).GetAwaiter().GetResult();

    /// <summary>A footer whose schema is a chain of structs, each with one child.</summary>
    public static byte[] Nested(int depth)
    {
        var footer = new MemoryStream();
        var writer = new BinaryWriter(footer);
        writer.Write([0x15, 2, 0x19, 0xFC]);
        writer.Write7BitEncodedInt(depth);
        for (int i = 0; i < depth; i++)
            writer.Write([0x48, 1, (byte)'s', 0x15, 2, 0]);
        return [.. "PAR1"u8, .. footer.ToArray(), 0, .. BitConverter.GetBytes((int)footer.Length + 1), .. "PAR1"u8];
    }
}
