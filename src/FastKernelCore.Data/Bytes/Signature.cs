using System.Text;

namespace FastKernelCore.Data;

/// <summary>What the first bytes of a file show it to be.</summary>
internal static class Signature
{
    private const string SaveAsCsv = "Save the table as CSV or Parquet.";
    private const string Unpack = "Unpack it first; of packed files, gzip and zip can be read.";
    private const string FromR = "Save the table with write.csv.";
    private const string FromPandas = "Save the table with to_csv or to_parquet.";

    private static readonly (int Offset, string Bytes, string Name, string Advice)[] Foreign =
    [
        (0, "MATLAB ", "a MATLAB file (.mat)", "Save the table as CSV, with writematrix or writetable."),
        (0, "X\n\0\0\0", "an R data file (.rds)", FromR),
        (0, "B\n", "an R data file (.rds)", FromR),
        (0, "RDX", "an R workspace (.RData)", FromR),
        (0, "\u0089HDF", "an HDF5 file", SaveAsCsv),
        (0, "CDF", "a NetCDF file", SaveAsCsv),
        (0, "ARROW1", "an Arrow or Feather file", SaveAsCsv),
        (0, "FEA1", "a Feather file", SaveAsCsv),
        (0, "ORC", "an ORC file", SaveAsCsv),
        (0, "Obj\u0001", "an Avro file", SaveAsCsv),
        (0, "PARE", "an encrypted Parquet file", "Save it without encryption."),
        (0, "SQLite format 3", "an SQLite database", "Export the table as CSV."),
        (0, "<stata_dta>", "a Stata file (.dta)", "Save the table as CSV, with export delimited."),
        (0, "$FL", "an SPSS file (.sav)", SaveAsCsv),
        (12, "\u00C2\u00EA\u0081\u0060", "a SAS file (.sas7bdat)", SaveAsCsv),
        (0, "\u0080\u0002", "a Python pickle", FromPandas),
        (0, "\u0080\u0003", "a Python pickle", FromPandas),
        (0, "\u0080\u0004", "a Python pickle", FromPandas),
        (0, "\u0080\u0005", "a Python pickle", FromPandas),
        (0, "BZh", "compressed with bzip2", Unpack),
        (0, "\u00FD7zXZ", "compressed with xz", Unpack),
        (0, "(\u00B5/\u00FD", "compressed with Zstandard", Unpack),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        (0, "Rar!", "a RAR archive", Unpack),
        (257, "ustar", "a tar archive", Unpack),
    ];

    private static readonly (string Start, string Name, string Advice)[] ForeignText =
    [
        ("%PDF-", "a PDF document", SaveAsCsv),
        ("<?xml", "XML", "Save the table as CSV or .xlsx."),
        ("<!DOCTYPE html", "a web page", "Save the table as CSV or .xlsx."),
        ("<html", "a web page", "Save the table as CSV or .xlsx."),
        ("version https://git-lfs", "a Git LFS pointer", "Fetch the data with git lfs pull."),
    ];

    public static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    public static bool IsZip(ReadOnlySpan<byte> head) =>
        head is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>The binary format, if it is one that we read. A zip that gets this far is a workbook.</summary>
    public static DataFormat? Format(ReadOnlySpan<byte> head) => head switch
    {
        [0x93, ..] when head[1..].StartsWith("NUMPY"u8) => DataFormat.Npy,
        [0xD0, 0xCF, 0x11, 0xE0, ..] or [9, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, ..] => DataFormat.Excel,
        _ when IsZip(head) => DataFormat.Excel,
        _ when head.StartsWith("PAR1"u8) && HasControls(head) => DataFormat.Parquet,
        _ => null,
    };

    /// <summary>Why a file that has none of the binary formats is no table of text either; otherwise null.</summary>
    public static string? Refusal(ReadOnlySpan<byte> head, bool singleBytes)
    {
        string text = Encoding.Latin1.GetString(head);
        ReadOnlySpan<char> afterByteOrderMark = text.AsSpan().TrimStart("\u00EF\u00BB\u00BF \r\n");
        foreach ((string start, string name, string advice) in ForeignText)
        {
            if (afterByteOrderMark.StartsWith(start, StringComparison.OrdinalIgnoreCase))
                return $"this is {name}, which cannot be read. {advice}";
        }
        if (!HasControls(head))
            return null;
        foreach ((int offset, string bytes, string name, string advice) in Foreign)
        {
            if (text.Length > offset && text.AsSpan(offset).StartsWith(bytes))
                return $"this is {name}, which cannot be read. {advice}";
        }
        return singleBytes && head.Contains((byte)0) && !IsPaddedText(head)
            ? $"this is a binary file of no known format, or text that needs DataOptions.Encoding. {SaveAsCsv}"
            : null;
    }

    /// <summary>Fixed-width exports pad their text with zeros, but have lines and no other control character.</summary>
    private static bool IsPaddedText(ReadOnlySpan<byte> head)
    {
        bool hasLines = head.ContainsAny((byte)'\n', (byte)'\r');
        bool hasFewZeros = head[0] != 0 && 4 * head.Count((byte)0) < head.Length;
        return hasLines && hasFewZeros && !head.ContainsAnyInRange((byte)1, (byte)8);
    }

    private static bool HasControls(ReadOnlySpan<byte> head) =>
        head.ContainsAnyInRange((byte)0, (byte)8) || head.ContainsAnyInRange((byte)14, (byte)25);
}
