using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace FastKernelCore.Cli.Tests;

public class ScoringTests : ToolTest
{
    private const string Train = $"train ~/numbers.csv --ignore u {Fixed} -o ~/m";

    [Fact]
    public void Every_form_gives_the_same_predictions()
    {
        Run(Train);
        string clean = "a,b\n" + Table((a, b, _) => $"{a},{b}");
        string expected = Run("predict ~/m -", clean).Output;
        Write("0", "A title\r\n\r\n" + clean.Replace(',', ';').Replace('.', ',').Replace("\n", "\r\n"));
        Write("1", "# a comment\nB\tother\tA\n" + Table((a, b, i) => $"{b}\t\"x{i}\"\t{a}"));
        Write("2", Table((a, b, _) => $"{a,9} {b,9}"));
        Write("3", Table((a, b, _) => $"0 1:{a} 2:{b}"));
        File.WriteAllText(PathOf("4"), clean, Encoding.Unicode);
        using (var gzip = new GZipStream(File.Create(PathOf("5")), CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(clean));
        using (FileStream array = File.Create(PathOf("6")))
            Data.NpyWriter.Write(array, new Rows(Points));
        Assert.All(Enumerable.Range(0, 7), form => Assert.Equal(expected, Run($"predict ~/m ~/{form}").Output));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void The_culture_changes_nothing(string name)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            Assert.Equal(Everything(CultureInfo.InvariantCulture), Everything(new CultureInfo(name)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        string Everything(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            Run("train ~/numbers.csv --ignore U --kernel LAPLACIAN --sigma 1.5 --centers 20 -o ~/m --report ~/page");
            return Convert.ToHexString(File.ReadAllBytes(PathOf("m"))) + Read("page") + Run("info ~/m").Output
                + Run("predict ~/m ~/numbers.csv").Output + Run("evaluate ~/m ~/numbers.csv").Output;
        }
    }

    [Fact]
    public void A_LIBSVM_model_keeps_its_width_and_base()
    {
        Run("train - --task regress --method exact --sigma 2 --cost 9 -o ~/m", "1 0:1 2:3\n2 1:4\n1 0:7 1:1\n");
        Assert.Equal(Run("predict ~/m -", "0,5,0\n").Output, Run("predict ~/m -", "1 1:5\n").Output);
        Assert.Contains("warning", Run("predict ~/m -", "1 1:5 9:1\n").Error);
    }

    [Fact]
    public void Many_batches_keep_their_order_on_any_number_of_threads()
    {
        Run(Train);
        string rows = Table((a, b, _) => $"{a},{b}");
        string many = "a,b\n" + string.Concat(Enumerable.Repeat(rows, 400));
        string[] once = Run("predict ~/m ~/numbers.csv").Lines[1..];
        Assert.Equal("", Run("predict ~/m - -o ~/out.csv", many).Output);
        IEnumerable<string> repeated = Enumerable.Repeat(once, 400).SelectMany(lines => lines);
        Assert.Equal(repeated, File.ReadLines(PathOf("out.csv")).Skip(1));
        Assert.Equal(Read("out.csv"), Run("predict ~/m - --threads 1", many).Output);
    }

    [Fact]
    public void Labels_cannot_run_as_formulas_or_reach_the_terminal_as_controls()
    {
        Write("odd.csv", "a,b,y\n" + Table((a, b, i) => $"{a},{b},{(i % 2 == 0 ? "=1+1" : "\u001b[2Jx")}"));
        Assert.DoesNotContain('\u001b', Run($"train ~/odd.csv {Fixed} -o ~/m").Output);
        Assert.DoesNotContain('\u001b', Run("evaluate ~/m ~/odd.csv").Output);
        Assert.Equal("'=1+1", Run("predict ~/m ~/odd.csv").Lines[1]);
    }

    [Fact]
    public void A_model_without_a_schema_takes_columns_in_order_and_fills_in_nothing()
    {
        int[] labels = [.. Enumerable.Range(0, 90).Select(i => i % 2 == 0 ? -3 : 8)];
        LsSvm.Classify(new Rows(Points), labels, new() { Centers = 20, Kernel = Kernel.Gaussian(1), Cost = 10 })
            .Save(PathOf("m"));
        Assert.Equal(["prediction", "-3", "8"], Run("predict ~/m -", "0,0\n2.5,0\n").Lines);
        Assert.Equal(0.5, (double)Json("evaluate ~/m -", "0,0,-3\n2.5,0,-3\n")["accuracy"]!);
        Assert.Equal(1, Try("predict ~/m -", "0,0\n?,1\n").Code);
    }

    [Fact]
    public void A_label_that_the_model_lacks_is_an_error_of_the_model_and_a_warning()
    {
        Run($"train ~/classes.csv {Fixed} -o ~/m");
        JsonNode test = Json("evaluate ~/m -", "a,b,kind\n0,0,blob\n0,0,star\n");
        Assert.Equal("[[1,0,0],[0,0,0],[1,0,0]]", test["confusion"]!.ToJsonString());
        Assert.Contains("star", test["warnings"]!.ToJsonString());
        Assert.Null(test["auc"]);
    }

    [Fact]
    public void Bench_finds_no_allocation_and_info_names_the_platform()
    {
        Run(Train);
        JsonNode bench = Json("bench ~/m --seconds 0.02"), info = Json("info");
        double[] times = [.. new[] { "p50", "p99", "p999" }.Select(name => (double)bench[name + "Microseconds"]!)];
        Assert.Equal(times.Order(), times);
        Assert.Equal(0, (double)bench["bytesPerCall"]!);
        Assert.Equal((Platform.VectorBits, Platform.Lapack), ((int)info["vectorBits"]!, (string)info["lapack"]!));
    }
}
