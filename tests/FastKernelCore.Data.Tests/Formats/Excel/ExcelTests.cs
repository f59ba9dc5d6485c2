using static FastKernelCore.Data.Tests.Files;
using static FastKernelCore.Data.Tests.Workbooks;

namespace FastKernelCore.Data.Tests;

public class ExcelTests
{
    private const int Percent = 10;
    private static readonly Xml NotAvailable = new("<c t='e'><v>#N/A</v></c>");
    private static readonly Xml Formula = new("<c><f>A2*2</f><v/></c>");
    private static readonly object?[][] Small = [["a", "b", "y"], [1.5, 7.0, "u"], [2.5, 4.0, "v"], [0.5, 5.0, "u"]];
    private static readonly Schema TwoNumbers = new([SchemaColumn.Numeric("a", -1), SchemaColumn.Numeric("b", -2)]);

    [Theory]
    [InlineData(14, null, 45_062, "2023-05-16")]
    [InlineData(31, null, 45_062, "2023-05-16")]
    [InlineData(14, null, 59, "1900-02-28")]
    [InlineData(14, null, 61, "1900-03-01")]
    [InlineData(14, null, 1e9, "1000000000")]
    [InlineData(22, null, 45_062.500_002_893_5, "2023-05-16T12:00:00.25")]
    [InlineData(20, null, 0.5, "12:00:00")]
    [InlineData(20, null, 45_062.5, "2023-05-16T12:00:00")]
    [InlineData(46, null, 0.984_618_055_555_555_6, "23:37:51")]
    [InlineData(100, "[h]:mm", -4.25, "-102:00:00")]
    [InlineData(100, "mm:ss.00", 0.000_703_125, "00:01:00.75")]
    [InlineData(100, "[$-409]mmm\\-yy;@", 45_062, "2023-05-16")]
    [InlineData(100, "[Red]0.0 \"days\"", 3.5, "3.5")]
    [InlineData(100, "0.0 m", 3.5, "3.5")]
    [InlineData(100, "General\\ \\s", 3.5, "3.5")]
    [InlineData(100, "0.00E+00", 3.5, "3.5")]
    public void A_format_tells_times_from_numbers(int style, string? code, double value, string expected) =>
        Assert.Equal(expected, CellText(Styled(value, style), code: code));

    [Fact]
    public void Dates_may_count_from_1904()
    {
        const string Part = "xl/workbook.xml";
        static void From1904(Dictionary<string, string> parts) =>
            parts[Part] = parts[Part].Replace("<sheets>", "<workbookPr date1904='true'/><sheets>");
        Assert.Equal("1904-01-03", CellText(Styled(2, 14), From1904));
    }

    [Theory]
    [InlineData("<c t='s'><v>1</v></c>", "東京 a b")]
    [InlineData("<c t='s'><v>0</v></c>", "")]
    [InlineData("<c t='str'><f>X</f><v>text</v></c>", "text")]
    [InlineData("<c><f>1+1</f><v>2</v></c>", "2")]
    [InlineData("<c t='b'><v>1</v></c>", "True")]
    [InlineData("<c t='d'><v>2024-02-29T10:30:00</v></c>", "2024-02-29T10:30:00")]
    [InlineData("<c t='d'><v>10:30:00</v></c>", "10:30:00")]
    public void Each_type_of_cell_is_read(string cell, string expected)
    {
        const string Strings = "<sst><si/><si><r><t>東京</t></r><r><rPr><b/></rPr><t> a_x000D_b</t></r>"
            + "<rPh><t>トウキョウ</t></rPh></si></sst>";
        Assert.Equal(expected, CellText(new Xml(cell), parts => parts["xl/sharedStrings.xml"] = Strings));
    }

    [Theory]
    [InlineData("0.00%", true)]
    [InlineData("0.0%_);[Red]\\(0.0%\\)", true)]
    [InlineData("0%;-0%;\"-\"", true)]
    [InlineData("%0", true)]
    [InlineData("0.0\\%", false)]
    [InlineData("0.0\" %\"", false)]
    [InlineData("0.0_%", false)]
    [InlineData(null, false)]
    public void A_percent_sign_counts_anywhere_in_a_number_format_but_in_text(string? code, bool expected) =>
        Assert.Equal(expected, NumberFormat.Of(0, code).CellOf(0, 1, from1904: false).Kind == CellKind.Percent);

    [Fact]
    public void A_percent_format_counts_only_in_a_column_that_the_model_knows_in_percent()
    {
        using TrainingFile file =
            Train(Sheet([["a", "b", "y"], [Styled(0.62, Percent), "4%", "u"], [Styled(0.29, Percent), "12%", "v"]]));
        Assert.Equal([0.62, 4, 0.29, 12], Values(file));
        byte[] book =
            Sheet([["b", "a"], ["4%", Styled(0.62, Percent)], [Styled(0.12, Percent), Styled(0.29, Percent)]]);
        using ScoringFile scored = Score(book, Saved(file));
        Assert.Equal([0.62, 4, 0.29, 12], Values(scored));
    }

    [Fact]
    public void A_model_of_percent_cells_takes_them_as_they_were_shown()
    {
        using TrainingFile file = Train(Sheet(
            [["a", "y"], [Styled(0.637, Percent), "u"], [Styled(0.29, Percent), "v"], ["4%", "v"]]));
        Assert.Equal([0.637, 0.29, 0.04], Values(file));
        Assert.Equal([0.637, 0.29], Scored("a\n63.7%\n0.29\n", Saved(file)));
    }

    [Fact]
    public void Notes_in_several_columns_below_the_table_are_no_rows()
    {
        using TrainingFile file = Train(Sheet(
        [
            ["site", "a", "b", "y"],
            .. Enumerable.Range(0, 9).Select(i => new object?[] { $"s{i % 2}", i * 0.5, i % 4 * 1.5, i * i * 0.1 }),
            ["Notes"], [null, "a is provisional"], [null, null, "checked in May", "see over"],
        ]));
        Assert.Equal(9, file.RowCount);
    }

    [Fact]
    public void Dates_and_durations_become_seconds_in_a_typed_fit()
    {
        using TrainingFile file = Train(Sheet(
        [
            ["day", "took", "y"],
            .. Enumerable.Range(0, 30)
                .Select(i => new object?[] { Styled(25_570 + 2 * i, 31), Styled(i * 1.25, 46), i * 0.3 }),
        ]));
        using ScoringFile scored =
            Score(Sheet([["day", "took"], [Styled(25_571, 31), Styled(1.25, 46)]]), file.TypedSchema);
        Assert.Equal([2 * 86_400, 30 * 3600], Values(scored));
    }

    [Fact]
    public void A_row_of_errors_is_a_row_of_gaps()
    {
        using ScoringFile named =
            Score(Sheet([["a", "b"], [1.0, 2.0], [NotAvailable, NotAvailable], [], [3.0, 4.0]]), TwoNumbers);
        using ScoringFile bare = Score(Sheet([[NotAvailable, NotAvailable], [3.0, 4.0]]), TwoNumbers);
        Assert.Equal([1, 2, -1, -2, 3, 4], Values(named));
        Assert.Equal([-1, -2, 3, 4], Values(bare));
    }

    [Theory]
    [InlineData("b2")]
    [InlineData("$B$2")]
    public void A_reference_places_its_cell_however_it_is_spelled(string reference) => Assert.Equal(
        [["", "9", "v"], ["1", "2", "u"]],
        Texts(Sheet([["a", "b", "y"], [new Xml($"<c r='{reference}'><v>9</v></c>"), "v"], [1.0, 2.0, "u"]])));

    [Fact]
    public void A_column_needs_no_width() =>
        Assert.Equal(Texts(Sheet(Small)), Texts(Sheet(Small, "<cols><col min='2' max='2' style='0'/></cols>")));

    [Fact]
    public void The_parts_are_found_by_their_relationships_in_any_namespace()
    {
        const string Strict = "xmlns:x='http://purl.oclc.org/ooxml/spreadsheetml/main' xmlns:o='other'";
        byte[] book = Workbooks.Zip(new()
        {
            ["_rels/.rels"] = "<R><Relationship Type='x/officeDocument' Target='/book.xml'/></R>",
            ["book.xml"] = $"<x:workbook {Strict}><x:sheets><x:sheet name='S' o:id='7'/></x:sheets></x:workbook>",
            ["_rels/book.xml.rels"] = "<R><Relationship Id='7' Target='./a/../My%20Sheet.xml'/></R>",
            ["my sheet.xml"] = $"<worksheet><sheetData>{string.Concat(Small.Select(Row))}</sheetData></worksheet>",
        });
        Assert.Equal(Texts(Sheet(Small)), Texts(book));
    }

    [Fact]
    public void A_merged_value_fills_its_cells_but_a_title_stays_a_title()
    {
        object?[][] rows =
        [
            ["Title"], ["site", "a", "b", "y"], ["north", 1.0, 2.0, 3.0], [null, 4.0, null, 5.0], [null, 6.0, 7.0, 8.0],
        ];
        string merges =
            "<mergeCells><mergeCell ref='B4:C4'/><mergeCell ref='A3:A4'/><mergeCell ref='A1:D1'/></mergeCells>";
        Assert.Equal(
            [["north", "1", "2", "3"], ["north", "4", "4", "5"], ["", "6", "7", "8"]],
            Texts(Sheet(rows, after: merges)));
    }

    [Fact]
    public void A_hidden_last_column_is_no_target_and_whatever_is_hidden_is_named()
    {
        byte[] book = Sheet(Small, "<cols><col min='3' max='9' hidden='1'/></cols>");
        using TrainingFile guessed = Train(book);
        using TrainingFile told = Train(book, new() { Targets = ["b"] });
        Assert.Equal(["b"], guessed.Schema.Targets);
        AssertWarns(guessed, "('y'): it is hidden");
        Assert.Equal(["a", "y=u", "y=v"], told.Schema.FeatureNames);
        AssertWarns(told, "Read 'y', which the sheet hides");
        using TrainingFile filtered =
            Train(Xlsx([("S", string.Concat(Small.Select(Row)) + Row(Small[2]).Replace("<row>", "<row hidden='1'>"))]));
        Assert.Equal(4, filtered.RowCount);
        AssertWarns(filtered, "1 row that the sheet hides");
    }

    [Fact]
    public void Formulas_without_values_are_named_as_the_cause()
    {
        byte[] book = Sheet([["a", "b", "y"], [1.0, 2.0, Formula], [3.0, 5.0, Formula], [Formula, Formula]]);
        Assert.Contains("column 3 ('y') holds formulas without their values", Refusal(book));
        using TrainingFile file = Train(book, new() { Targets = ["b"] });
        Assert.Equal([1, 3], Values(file));
        AssertWarns(file, "Formulas without their values");
    }

    [Fact]
    public void Times_are_scored_as_a_model_of_release_1_1_0_knows_them()
    {
        var schema = new Schema(
        [
            SchemaColumn.Numeric("day"), SchemaColumn.Text("took", ["1.06:00:00", "01:30:00"], [0.5, 0.5]),
            SchemaColumn.Text("at", ["1899-12-31T12:00:00"], [1.0]),
        ]);
        byte[] book = Sheet([["day", "took", "at"], [Styled(45_062, 31), Styled(1.25, 46), Styled(0.5, 20)]]);
        using ScoringFile file = Score(book, schema);
        Assert.Equal([45_062, 1, 0, 1], Values(file));
    }

    [Fact]
    public void A_sheet_that_fails_its_checksum_is_refused()
    {
        byte[] book = Sheet(Small);
        book[book.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 16] ^= 1;
        Assert.Contains("damaged", Refusal(book));
    }

    [Fact]
    public void An_xls_sheet_with_a_cell_far_beyond_its_256_columns_is_refused()
    {
        byte[] book = Xls(Small);
        book.AsSpan(12, 4).Fill(0x39);
        Assert.Contains("damaged", Refusal(book));
    }

    [Fact]
    public void An_xls_row_of_errors_is_named_unless_it_is_below_the_table()
    {
        object?[] errors = [XlsError, XlsError];
        using ScoringFile between = Score(Xls([["a", "b"], [1.0, 2.0], errors, [], [3.0, 4.0]]), TwoNumbers);
        Assert.Equal([1, 2, 3, 4], Values(between));
        Assert.Contains("Skipped 1 row of only errors or blanks, first row 3.", Assert.Single(between.Warnings));
        using ScoringFile below = Score(Xls([["a", "b"], [1.0, 2.0], [3.0, 4.0], errors]), TwoNumbers);
        Assert.Empty(below.Warnings);
    }

    [Fact]
    public void A_sheet_is_chosen_by_name_or_number_and_errors_name_its_row()
    {
        byte[] book = Xlsx(
            ("One", [["a", "b", "y"], [1.5, true, "u"], ["2,5", false, "v"]]),
            ("Two", [["a", "y"], [], [3.5, "u"], [4.5, "v"], ["x", "u"], [5.5, "v"]]));
        using TrainingFile first = Train(book);
        Assert.Equal([1.5, 0, 1, 2.5, 1, 0], Values(first));
        AssertWarns(first, "DataOptions.Sheet");
        Assert.Contains("sheet 'Two', row 5, column 1 ('a')", Refusal(book, new() { Sheet = "two" }));
        Assert.Contains("sheet 'Two'", Refusal(book, new() { Sheet = "2" }));
        Assert.Contains("'One', 'Two'", Refusal(book, new() { Sheet = "3" }));
        Assert.Contains("DataOptions.Sheet", Refusal(Utf8("a,y\n1.5,u\n2.5,v\n"), new() { Sheet = "One" }));
    }

    [Fact]
    public void Notes_beside_and_below_a_table_are_no_data()
    {
        using TrainingFile file = Train(Sheet(
        [
            ["a", "b", "y"], [1.0, 5.0, "u", null, "check this"], [3.0, 4.0, "v"], [2.0, 6.0, "u"], [4.0, 2.0, "v"],
            [2.0, 1.0, "u"], ["Source: me"],
        ]));
        Assert.Equal(["y"], file.Schema.Targets);
        Assert.Equal([1, 5, 3, 4, 2, 6, 4, 2, 2, 1], Values(file));
    }

    /// <summary>The text that one cell is read as, in a workbook whose parts may be changed.</summary>
    private static string CellText(Xml cell, Action<Dictionary<string, string>>? change = null, string? code = null)
    {
        string sheet = $"<sheetData>{Row([1.0, cell, 1.0])}</sheetData>";
        Dictionary<string, string> parts = Parts([("S", sheet)], code is null ? [] : [code]);
        change?.Invoke(parts);
        return Texts(Workbooks.Zip(parts), new() { Header = false })[0][1];
    }
}
