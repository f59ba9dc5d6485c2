namespace FastKernelCore.Data;

/// <summary>How Parquet stores a value, numbered as in the file.</summary>
internal enum PhysicalType
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    Bytes,
    FixedBytes,
}
