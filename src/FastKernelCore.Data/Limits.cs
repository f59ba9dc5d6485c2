namespace FastKernelCore.Data;

/// <summary>The limits on files that the manual states.</summary>
internal static class Limits
{
    /// <summary>Columns of a file, and LIBSVM indices.</summary>
    public const int Columns = 250_000;

    public const int LineBytes = 16 << 20;

    /// <summary>Levels of a JSON record or of a Parquet schema.</summary>
    public const int Nesting = 32;

    /// <summary>Archives in each other.</summary>
    public const int Packings = 2;

    /// <summary>A file may unpack to this size, or to <see cref="UnpackedRatio"/> times its own if larger.</summary>
    public const long UnpackedBytes = 256 << 20, UnpackedRatio = 200;

    public const long WorkbookBytes = 2L << 30;

    /// <summary>Of a sheet. A table of JSON or Parquet may have more if its file is large in proportion.</summary>
    public const long Cells = 250_000_000, CellsPerByte = 200;
}
