using System.Globalization;
using System.Text;
using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public class FormTests
{
    private const string Body = "1.5,-2,1\n0.25,30,2\n4,0,1\n";
    private const string Clean = "id1,b,y\n" + Body;
    private const string Sparse = "# c\n1 qid:3 1:1.5 2:-2 # d\n2 1:.25\t2:3e1\n1 1:4\n";
    private const string Attributes =
        "% c\n@RELATION t\n@attribute 'a 1' real\n@Attribute b\tNUMERIC\n@attribute y{1,\n 2}\n@data\n";
    private static readonly double[] Table = [1.5, -2, 1, 0.25, 30, 2, 4, 0, 1];

    private static readonly object?[][] Cells =
        [["a", "b", "y"], .. Table.Chunk(3).Select(row => row.Cast<object?>().ToArray())];

    private static readonly float[] ByColumn = [1.5f, 0.25f, 4, -2, 30, 0, 1, 2, 1];

    private static readonly Dictionary<string, byte[]> Forms = new()
    {
        ["clean"] = Utf8(Clean),
        ["no header"] = Utf8(Body),
        ["decimal comma"] = Utf8(Clean.Replace(',', ';').Replace('.', ',')),
        ["tabs"] = Utf8(Clean.Replace(',', '\t')),
        ["aligned"] = Utf8(" " + Clean.Replace(",", "   ")),
        ["quoted"] = Utf8("\"a,\"\"\n1\",b,y\n\"" + Body.Replace(",", "\",\"").Replace("\n", "\"\n\"")[..^1]),
        ["title"] = Utf8("My data, by me\n# note\n\n" + Clean),
        ["padded title"] = Utf8("Title,,\n,,\n" + Clean + ",,\n"),
        ["trailing"] = Utf8(Clean.Replace("\n", ",\r\n\r\n")),
        ["CR"] = Utf8(Clean.Replace('\n', '\r').TrimEnd()),
        ["row index"] = Utf8(",a,b,y\n0,1.5,-2,1\n1,0.25,30,2\n2,4,0,1\n"),
        ["row names"] = Utf8("a b y\n\"1\" 1.5 -2 1\n\"2\" 0.25 30 2\n\"3\" 4 0 1\n"),
        ["mark"] = Utf8("\uFEFF" + Body),
        ["UTF-16"] = Encoding.Unicode.GetBytes("\uFEFF" + Clean),
        ["UTF-16 unmarked"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["Windows-1252"] = Encoding.Latin1.GetBytes("é" + Clean),
        ["gzip in two parts"] = [.. Gzip(Utf8(Clean[..12])), .. Gzip(Utf8(Clean[12..]))],
        ["LIBSVM"] = Utf8(Sparse),
        ["LIBSVM from 0"] = Utf8(Sparse.Replace("1:", "0:").Replace("2:", "1:")),
        ["LIBSVM with spaces and signs"] = Utf8("1 +1: 1.5 2:  -2\n2 1: .25 +2:30\n1 1:\t4\n"),
        ["single quotes"] = Utf8("'a,1','b''s','y'\n'1.5',-2,'1'\n0.25,'30','2'\n4,0,'1'\n"),
        ["tabs and spaced names"] = Utf8("stem length\tleaf width\tthe kind\n" + Body.Replace(',', '\t')),
        ["tabs that align"] = Utf8("a\t\tb\ty\n1.5\t\t-2\t1\n0.25\t\t30\t2\n4\t\t0\t1\n"),
        ["tabs and spaces"] = Utf8("1.5 -2\t1\n0.25 30\t2\n4 0\t1\n"),
        ["units row"] = Utf8("a,b,y\nkg,[m/s],-\n" + Body),
        ["fence"] = Utf8("```csv\n" + Clean + "```\n"),
        ["zip"] = Zip(("__MACOSX/._t.csv", [0]), ("README.md", [65]), ("d/t.csv", Utf8(Clean))),
        ["gzip in zip"] = Zip(("t.csv.gz", Gzip(Utf8(Clean)))),
        ["ARFF"] = Utf8(Attributes + "1.5, -2 ,'1' % c\n\n0.25 30 2\n4,0,\"1\",{1}\n%\n"),
        ["ARFF sparse"] = Utf8(Attributes + "{0 1.5, 1 -2}\n{0 .25,1 30,2 2}\n{0 4}\n"),
        ["JSON"] = Utf8("""
            // c
            [{"a":1.5,"b":-2,"y":1},
            {"y":2,"b":"30","\u0061":25e-2},{"a":4,"b":0,"y":1,},]
            """),
        ["JSON Lines, nested"] = Gzip(Utf8("""
            {"p": {"a": 1.5, "b": [-2]}, "y": 1}
            {"p": {"a": 0.25, "b": [30]}, "y": 2}
            {"p": {"a": 4, "b": [0]}, "y": 1, "note": NaN}
            """)),
        ["JSON arrays"] = Utf8("""[["a","b","y"],[1.5,-2,1],[0.25,30,2],[4,0,1]]"""),
        ["xlsx"] = Workbooks.Xlsx(
            ("Notes", [["By me"], ["Today"]]),
            ("Data", [[], [null, "Title"], .. Cells.Select(Indented)])),
        ["xls"] = Workbooks.Xls(Cells),
        ["Parquet"] = ParquetFiles.Of(Cells, rowsInGroup: 2),
        ["npy"] = Npy("<f8", "False", "(3, 3)", Table.SelectMany(BitConverter.GetBytes)),
        ["npy by column"] = Gzip(Npy(">f4", "True", "(3, 3)", ByColumn.SelectMany(BigEndian))),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_form_reads_alike_in_every_culture(string form)
    {
        foreach (string culture in new[] { "de-DE", "tr-TR", "" })
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            using TrainingFile file = Train(Forms[form]);
            using ScoringFile scored = Score(Forms[form], file.Schema);
            Assert.Equal([1.5, -2, 0.25, 30, 4, 0], Values(file));
            Assert.Equal(Values(file), Values(scored));
            Assert.Equal([0, 1, 0], file.ReadAll().Labels.ToArray());
            Assert.Equal(["1", "2"], file.ClassNames);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Damage_gives_finite_rows_or_a_clear_error(string form)
    {
        var random = new Random(7);
        using TrainingFile model = Train(Forms[form]);
        for (int trial = 0; trial < 200; trial++)
        {
            byte[] bytes = Damaged(Forms[form], random);
            try
            {
                using DataFile file = trial % 2 == 0 ? Train(bytes) : Score(bytes, model.Schema);
                Assert.All(Values(file), value => Assert.True(double.IsFinite(value)));
            }
            catch (BadDataException error)
            {
                Assert.StartsWith("data", error.Message, StringComparison.Ordinal);
            }
        }
    }

    [Theory]
    [InlineData("a,b,y\n1,2,u\n1,2x,v\n3,4,u\n5,6,v", "line 3, column 2 ('b'): '2x' is not a number")]
    [InlineData("a,y\n1,u\ninf,v\n3,u\n4,u", "'inf' is not finite")]
    [InlineData("1.5,2x,u\n1,2,v\n3,4,u", "DataOptions.Header = true|false")]
    [InlineData("a\ty\n1,234\tu\n2,345\tv", "DataOptions.DecimalComma = false|true")]
    [InlineData("a,b,y\n1,2,u\n1,2\n3,4,u", "line 3: it has 2 fields")]
    [InlineData("a,y\n1,u\n2,\"v\n3,u", "never closed")]
    [InlineData("a,y\n", "no rows")]
    [InlineData("1 2000000000:1", "limit of 250000")]
    [InlineData("1 5:1 2:1", "ascending")]
    [InlineData("1,0 2:1", "multilabel")]
    public void A_fault_is_named_with_its_place(string text, string expected) =>
        Assert.Contains(expected, Refusal(Utf8(text)));

    [Theory]
    [InlineData("1 0:1 1:4 2:1 3:2\n2 0:2 1:1 2:5 3:0\n1 0:3 1:2 2:0 3:6", "precomputed kernel")]
    [InlineData("1 0:3 1:2 2:0 3:6\n1 0:1 1:4 2:1 3:2", "precomputed kernel")]
    [InlineData("1 1: 2:3", "no finite number")]
    [InlineData(Attributes + "1,2", "line 8: it has 2 values for 3 attributes")]
    [InlineData(Attributes + "{3 1}", "from 0 to 2")]
    [InlineData(Attributes + "{1 1, 0 1}", "ascending")]
    [InlineData(Attributes + "1,2,'1", "never closed")]
    [InlineData("@relation r\n@attribute bag relational\n", "relational")]
    [InlineData("@relation r\n@attribute a real\n", "without @data")]
    [InlineData("""[{"a":1,"y":0},{"a":1 2,"y":0}]""", "record 2: the record is not valid JSON")]
    [InlineData("""[{"a":1,"y":0},{"a":1,"y":0}""", "cut short")]
    [InlineData("""{"a":1,"a":2,"y":0}""", "'a' twice")]
    [InlineData("""{"a":Infinity,"y":0} {"a":1,"y":1}""", "not finite")]
    [InlineData("""{"a":{"0":1,"1":2},"y":{"0":1,"1":0}}""", "orient='records'")]
    [InlineData("""{"n":2,"data":[{"a":1,"y":0},{"a":2,"y":1}]}""", "array of records")]
    [InlineData("MATLAB 5.0 MAT-file\0\u0001IM", "MATLAB file")]
    [InlineData("X\n\0\0\0\u0003\0\u0004", "write.csv")]
    [InlineData("<html><table>", "web page")]
    public void A_fault_of_another_format_is_named(string text, string expected) =>
        Assert.Contains(expected, Refusal(Utf8(text)));

    [Fact]
    public void A_point_among_decimal_commas_in_text_is_never_guessed()
    {
        object?[][] cells = [["a", "b", "y"], ["2.122", 1.125, "u"], ["2,5", 2.0, "v"]];
        byte[] json = Utf8("""{"a":"2.122","b":1.125,"y":"u"} {"a":"2,5","b":2,"y":"v"}""");
        foreach (byte[] bytes in (byte[][])[Workbooks.Sheet(cells), ParquetFiles.Of(cells), json])
        {
            Assert.Contains("DataOptions.DecimalComma", Refusal(bytes));
            using TrainingFile file = Train(bytes, new() { DecimalComma = true });
            Assert.Equal([2122, 1.125, 2.5, 2], Values(file));
        }
    }

    [Fact]
    public void Limits_and_cut_files_are_refused()
    {
        Assert.Contains("16 MB", Refusal(Utf8(new string('1', Limits.LineBytes + 1))));
        Assert.Contains("limit of 250000", Refusal(Utf8(new string(',', Limits.Columns + 1) + "1")));
        Assert.Contains("cut short", Refusal(Npy("<f8", "False", "(999999999999999999, 54)", [1])));
        byte[] packed = Gzip(Utf8(Clean));
        for (int length = 3; length < packed.Length - 4; length++)
            Assert.Contains("gzip", Refusal(packed[..length]));
    }

    [Fact]
    public void Numbers_have_the_bits_that_the_framework_gives()
    {
        var random = new Random(1);
        string[] formats = ["R", "E18", "F6", "G16", "F25", "G3"];
        for (int i = 0; i < 300_000; i++)
        {
            double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 46));
            string text = i % 7 == 0
                ? $"{random.NextInt64(1L << 55)}"
                : value.ToString(formats[i % 6], CultureInfo.InvariantCulture);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), NumberParser.Whole(Utf8(text), (byte)'.'));
        }
    }

    [Fact]
    public void Written_files_are_exact_and_hold_no_formula()
    {
        var text = new StringWriter();
        var csv = new CsvWriter(text);
        csv.Write(0.1 + 0.2);
        csv.WriteRow("-1", "+1", "=1+1", "-2+3", "@a", "a,\"b");
        Assert.Equal("0.30000000000000004,-1,+1,'=1+1,'-2+3,'@a,\"a,\"\"b\"\n", text.ToString());
        var stream = new MemoryStream();
        NpyWriter.Write(stream, 3, [new Rows(Table, 3), new Rows(Table, 3)]);
        using TrainingFile file = Train(stream.ToArray(), new() { Unsupervised = true });
        Assert.Equal([.. Table, .. Table], Values(file));
    }

    private static object?[] Indented(object?[] row) => [null, .. row];

    private static IEnumerable<byte> BigEndian(float value) => Enumerable.Reverse(BitConverter.GetBytes(value));

    /// <summary>Up to three times, a byte is inserted, or takes the place of one byte or of all the rest.</summary>
    private static byte[] Damaged(byte[] file, Random random)
    {
        ReadOnlySpan<byte> syntax = "\",; \t\n\r#:-.e09?"u8;
        List<byte> bytes = [.. file];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            bytes.RemoveRange(at, random.Next(8) == 0 ? bytes.Count - at : random.Next(2));
            bytes.Insert(at, random.Next(4) == 0 ? (byte)random.Next(256) : syntax[random.Next(syntax.Length)]);
        }
        return [.. bytes];
    }
}
