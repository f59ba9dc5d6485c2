namespace FastKernelCore.Data;

/// <summary>A column of a Parquet file with one value in each row.</summary>
/// <param name="Name">The fields of a struct are named <c>a.b</c>.</param>
/// <param name="Chunk">Its place among the column chunks of a row group.</param>
/// <param name="MaxLevel">The definition level of a value that is not null.</param>
/// <param name="Physical">How its values are stored.</param>
/// <param name="Width">The bytes of a value; 0 if they vary.</param>
/// <param name="Type">What the bytes mean.</param>
internal sealed record ParquetField(
    string Name, int Chunk, int MaxLevel, PhysicalType Physical, int Width, ParquetType Type);
