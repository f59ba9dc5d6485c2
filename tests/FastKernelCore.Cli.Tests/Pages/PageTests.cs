using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace FastKernelCore.Cli.Tests;

public class PageTests : ToolTest
{
    private const string Markup = "<script>x</script>", Escaped = "&lt;script&gt;x&lt;/script&gt;";

    [Theory]
    [InlineData("compare ~/a&b.csv --target label --ignore 3 -o ~/page")]
    [InlineData("compare ~/a&b.csv --ignore label --target 3 -o ~/page")]
    [InlineData("train ~/a&b.csv --effort quick --ignore 3 -o ~/m --report ~/page --report-on ~/a&b.csv")]
    [InlineData("train ~/a&b.csv --ignore label --learn none -o ~/m --report ~/page")]
    [InlineData("train ~/a&b.csv --effort quick --ignore label -o ~/m --report ~/page")]
    public void A_page_stands_alone_and_keeps_names_as_text(string line)
    {
        string[] labels = [Markup, "名前"];
        Write("a&b.csv", $"a,b,{Markup},label\n" + Table((a, b, i) => $"{a},{b},{a * b},{labels[i % 2]}"));
        Run(line);
        string page = Read("page");
        Assert.Contains(Escaped, page);
        Assert.Contains("a&amp;b.csv", page);
        Assert.DoesNotMatch("<script|href=|src=\"(?!data:)", page);
        XElement[] pictures = [.. Regex.Matches(page, "base64,([^\"]*)")
            .Select(match => XElement.Load(new MemoryStream(Convert.FromBase64String(match.Groups[1].Value))))];
        Assert.InRange(pictures.Length, 2, 20);
        static bool IsMark(XElement part) => part.Name.LocalName is "ellipse" or "rect";
        Assert.All(pictures, svg => Assert.Contains(svg.Descendants(), IsMark));
        Assert.All(pictures, svg => Assert.DoesNotMatch("NaN|Exception", svg.ToString()));
    }

    [Fact]
    public void The_report_ranks_the_column_that_matters_first_and_shows_its_effect()
    {
        Write("t.csv", "noise,cause,y\n" + Table((a, b, _) => $"{a},{b},{Math.Sin(b) + b}"));
        Run($"train ~/t.csv {Quick} -o ~/m --report ~/page");
        string page = Read("page");
        MatchCollection ranks = Regex.Matches(page, "<tr><td>(cause|noise)</td><td[^>]*>([^<]*)<");
        Assert.Equal(["cause", "noise"], ranks.Select(match => match.Groups[1].Value));

        // Shuffling the only cause makes the squared error twice the variance.
        Assert.InRange(double.Parse(ranks[0].Groups[2].Value, CultureInfo.InvariantCulture), 1.6, 2.4);
        Assert.InRange(double.Parse(ranks[1].Groups[2].Value, CultureInfo.InvariantCulture), -0.01, 0.01);
        Assert.Contains("<figcaption>cause<", page);
        Assert.Contains("<figcaption>Prediction intervals<", page);
    }

    [Fact]
    public void A_default_models_report_shows_levels_gaps_warnings_and_the_committee()
    {
        string[] shops = [Markup, "名\u0001前", ""];
        Write("t.csv", "id,size,shop,y\n" + string.Concat(Enumerable.Range(0, 600).Select(i =>
            $"{i},{(i % 7 == 0 ? "" : i % 50)},{shops[i % 3]},"
            + $"{(i % 7 == 0 ? 90 : i % 50) + 20 * (i % 3) + i % 11}\n")));
        string warning = Run("train ~/t.csv --effort quick -o ~/m --report ~/page").Error.Split('\n')
            .Single(line => line.Contains("'id'", StringComparison.Ordinal));
        string page = Read("page");
        string[] TextsOf(string column)
        {
            string picture = Regex.Match(page, $"<figcaption>{column}<.*?base64,([^\"]*)").Groups[1].Value;
            return [.. XElement.Load(new MemoryStream(Convert.FromBase64String(picture))).Descendants()
                .Where(part => part.Name.LocalName == "text").Select(part => part.Value)];
        }

        Assert.Contains("gap", TextsOf("size"));
        Assert.Equal([Markup, "名·前", "(gap)"], TextsOf("shop")[^3..]);
        Assert.Contains(System.Net.WebUtility.HtmlEncode(warning["warning: ".Length..].Trim()), page);
        Assert.Contains("<h2>Committee</h2>", page);
        Assert.Contains("<h2>Sizes tried</h2>", page);
        Assert.DoesNotMatch("sigma|cost ", page);
    }

    [Fact]
    public void Compare_warns_of_a_kernel_too_narrow_to_compare_on()
    {
        Assert.Contains("larger --sigma", Run("compare ~/classes.csv --sigma 0.001 -o ~/page").Error);
        Assert.DoesNotContain("warning", Run("compare ~/classes.csv -o ~/page").Error);
    }

    [Fact]
    public void Compare_tries_every_method_and_picks_the_fewest_centers_that_are_good_enough()
    {
        JsonNode result = Json("compare ~/classes.csv --components 2 --max-error 0.02 -o ~/page");
        JsonArray trials = result["trials"]!.AsArray();
        Assert.Equal(ReduceMethod.All.Select(method => method.Name).Order(),
            trials.Select(t => (string)t!["method"]!).Distinct().Order());
        Assert.Equal(trials.Where(t => (double?)t!["error"] <= 0.02).Min(t => (int)t!["centers"]!),
            (int)result["centers"]!);
        Assert.InRange((int)result["centers"]!, 3, 30);
        Assert.Contains($"--method {result["method"]} --centers {result["centers"]}", Read("page"));
    }
}
