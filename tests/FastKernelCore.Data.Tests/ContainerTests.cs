using System.Buffers.Binary;
using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public class ContainerTests
{
    private const string Small = "a,y\n1.5,u\n2.5,v\n";

    [Fact]
    public void A_sheet_is_chosen_by_name_or_number_and_errors_name_its_row()
    {
        byte[] book = Workbooks.Xlsx(
            ("One", [["a", "b", "y"], [1.5, true, "u"], ["2,5", false, "v"]]),
            ("Two", [["a", "y"], [], [3.5, "u"], [4.5, "v"], ["x", "u"], [5.5, "v"]]));
        using TrainingFile first = Train(book);
        Assert.Equal([1.5, 0, 1, 2.5, 1, 0], Values(first));
        AssertWarns(first, "DataOptions.Sheet");
        Assert.Contains("sheet 'Two', row 5, column 1 ('a')", Refusal(book, new() { Sheet = "two" }));
        Assert.Contains("sheet 'Two'", Refusal(book, new() { Sheet = "2" }));
        Assert.Contains("'One', 'Two'", Refusal(book, new() { Sheet = "3" }));
        Assert.Contains("DataOptions.Sheet", Refusal(Utf8(Small), new() { Sheet = "One" }));
    }

    [Fact]
    public void A_point_among_decimal_commas_in_text_is_never_guessed()
    {
        object?[][] cells = [["a", "b", "y"], ["2.122", 1.125, "u"], ["2,5", 2.0, "v"]];
        byte[] json = Utf8("""{"a":"2.122","b":1.125,"y":"u"} {"a":"2,5","b":2,"y":"v"}""");
        foreach (byte[] bytes in (byte[][])[Workbooks.Xlsx(("S", cells)), ParquetFiles.Of(cells), json])
        {
            Assert.Contains("DataOptions.DecimalComma", Refusal(bytes));
            using TrainingFile file = Train(bytes, new() { DecimalComma = true });
            Assert.Equal([2122, 1.125, 2.5, 2], Values(file));
        }
    }

    [Fact]
    public void Notes_beside_and_below_a_table_are_no_data()
    {
        using TrainingFile file = Train(Workbooks.Xlsx(("S",
        [
            ["a", "b", "y"], [1.0, 5.0, "u", null, "check this"], [3.0, 4.0, "v"], [2.0, 6.0, "u"], [4.0, 2.0, "v"],
            [2.0, 1.0, "u"], ["Source: me"],
        ])));
        Assert.Equal(["y"], file.Schema.Targets);
        Assert.Equal([1, 5, 3, 4, 2, 6, 4, 2, 2, 1], Values(file));
    }

    [Fact]
    public void A_zip_of_several_tables_needs_a_name_and_a_changed_byte_is_noticed()
    {
        byte[] two = Zip(("a.csv", Utf8("x\n1\n")), ("b.csv", Utf8(Small))), one = Zip(("b.csv", Utf8(Small)));
        Assert.Contains("'a.csv', 'b.csv'; DataOptions.Sheet", Refusal(two));
        using TrainingFile file = Train(two, new() { Sheet = "b.csv" });
        Assert.Equal([1.5, 2.5], Values(file));
        one[one.AsSpan().IndexOf("PK\u0001\u0002"u8) + 16] ^= 1;
        Assert.Contains("damaged", Refusal(one));
    }

    [Fact]
    public void Nesting_size_and_cells_have_limits()
    {
        Assert.Contains("limit of 32", Refusal(Utf8("[{\"a\":" + new string('[', 100_000))));
        Assert.Contains("limit of 32", Refusal(ParquetFiles.Nested(100_000)));
        Assert.Contains("limit of 2", Refusal(Gzip(Gzip(Gzip(Utf8(Small))))));
        byte[] bomb = Zip(("a.csv", Utf8(Small)));
        BinaryPrimitives.WriteInt32LittleEndian(bomb.AsSpan(bomb.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24), 1 << 30);
        Assert.Contains("limit of 256 MB", Refusal(bomb));
        string wide = Lines(16_000, _ => $"<row><c><v>1</v></c><c r='XFD'><v>1</v></c></row>");
        Assert.Contains("250000000 cells", Refusal(Workbooks.Xlsx([("S", wide)])));
        Assert.Contains("more cells", Refusal(Utf8(Lines(20_000, i => $"{{\"k{i}\":1}}"))));
    }

    [Fact]
    public void ARFF_declares_categories_gaps_and_dates()
    {
        using TrainingFile file = Train("""
            @relation r
            @attribute zone {1,2,3}
            @attribute region {NA,'E, U'}
            @attribute day date "yyyy-MM-dd"
            @attribute note string
            @attribute sold {t}
            @attribute class numeric
            @data
            1,NA,2020-01-01,'it\'s',t,1.5
            3,'E, U',2020-01-02,?,?,2.5
            """);
        Assert.Equal(["zone=1", "zone=3", "region=E, U", "region=NA", "note=it's", "sold=t"], file.Schema.FeatureNames);
        Assert.Equal([1, 0, 0, 1, 1, 0], Scored("zone,region,note,sold\n1,NA,?,?\n", Saved(file)));
    }

    [Theory]
    [InlineData("{red green}", "c=red")]
    [InlineData("{red green} % warm, cold", "c=red")]
    [InlineData("{'red, dark' green}", "c=red, dark")]
    [InlineData("{dark red, green}", "c=dark red")]
    [InlineData("{\ndark red,\ngreen}", "c=dark red")]
    public void Blanks_part_the_values_of_an_ARFF_list_without_commas(string list, string first)
    {
        using TrainingFile file = Train($"@relation r\n@attribute c {list}\n@attribute y real\n@data\n{{1 2}}\n{{0 green}}\n");
        Assert.Equal(["c=green", first], file.Schema.FeatureNames.OrderBy(name => name == first));
    }
}
