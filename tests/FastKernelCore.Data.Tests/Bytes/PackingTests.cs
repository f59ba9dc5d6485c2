using System.Buffers.Binary;
using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public class PackingTests
{
    private const string Small = "a,y\n1.5,u\n2.5,v\n";

    // The places of two fields in a zip's directory entry.
    private const int ChecksumOffset = 16, SizeOffset = 24;

    [Fact]
    public void A_zip_of_several_tables_needs_a_name()
    {
        byte[] zip = Zip(("a.csv", Utf8("x\n1\n")), ("b.csv", Utf8(Small)));
        Assert.Contains("'a.csv', 'b.csv'; DataOptions.Sheet", Refusal(zip));
        using TrainingFile file = Train(zip, new() { Sheet = "b.csv" });
        Assert.Equal([1.5, 2.5], Values(file));
    }

    [Fact]
    public void A_zip_that_fails_its_checksum_is_refused()
    {
        byte[] zip = Zip(("b.csv", Utf8(Small)));
        zip[DirectoryEntryOf(zip) + ChecksumOffset] ^= 1;
        Assert.Contains("damaged", Refusal(zip));
    }

    [Fact]
    public void Nesting_size_and_cells_have_limits()
    {
        Assert.Contains("limit of 32", Refusal(Utf8("[{\"a\":" + new string('[', 100_000))));
        Assert.Contains("limit of 32", Refusal(ParquetFiles.Nested(100_000)));
        Assert.Contains("limit of 2", Refusal(Gzip(Gzip(Gzip(Utf8(Small))))));
        byte[] bomb = Zip(("a.csv", Utf8(Small)));
        BinaryPrimitives.WriteInt32LittleEndian(bomb.AsSpan(DirectoryEntryOf(bomb) + SizeOffset), 1 << 30);
        Assert.Contains("limit of 256 MB", Refusal(bomb));
        string wide = Lines(16_000, _ => $"<row><c><v>1</v></c><c r='XFD'><v>1</v></c></row>");
        Assert.Contains("250000000 cells", Refusal(Workbooks.Xlsx([("S", wide)])));
        Assert.Contains("more cells", Refusal(Utf8(Lines(20_000, i => $"{{\"k{i}\":1}}"))));
    }

    private static int DirectoryEntryOf(byte[] zip) => zip.AsSpan().IndexOf("PK\u0001\u0002"u8);
}
