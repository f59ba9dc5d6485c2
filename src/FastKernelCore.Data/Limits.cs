namespace FastKernelCore.Data;

/// <summary>The limits that docs/data.md states.</summary>
internal static class Limits
{
    /// <summary>Columns of a file, LIBSVM indices, and encoded features.</summary>
    public const int Columns = 250_000;

    public const int LineBytes = 16 << 20;

    /// <summary>Levels of a JSON record or of a Parquet schema.</summary>
    public const int Nesting = 32;

    /// <summary>Archives in each other.</summary>
    public const int Packings = 2;

    /// <summary>A file may unpack to this size, or to <see cref="UnpackedRatio"/> times its own if that is more.</summary>
    public const long UnpackedBytes = 256 << 20, UnpackedRatio = 200;

    public const long WorkbookBytes = 2L << 30;

    /// <summary>Of a sheet. A table of JSON or Parquet may have more if its file is large in proportion.</summary>
    public const long Cells = 250_000_000, CellsPerByte = 200;

    /// <summary>Classes of a target, and categories of a column that the user calls categorical.</summary>
    public const int Categories = 10_000;

    /// <summary>Categories of any other text column; one with more is left out.</summary>
    public const int InferredCategories = 1000;

    /// <summary>The same for the typed view, which gives a category no column of its own.</summary>
    public const int Levels = 100_000;
}
