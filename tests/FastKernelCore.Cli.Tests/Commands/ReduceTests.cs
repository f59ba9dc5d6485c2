using System.Text.Json.Nodes;

namespace FastKernelCore.Cli.Tests;

public class ReduceTests : ToolTest
{
    public static TheoryData<string> Methods => [.. ReduceMethod.All.Select(method => method.Name)];

    [Fact]
    public void Kernel_PCA_of_three_points_has_the_known_values()
    {
        JsonNode fit = Json("reduce - --method kpca --gamma 1 -o ~/m", "0\n1\n3\n");
        Outcome scores = Run("transform ~/m - --residual", "0\n1\n3\n");
        double[] eigenvalues = [.. fit["eigenvalues"]!.AsArray().Select(value => Math.Round((double)value!, 8))];
        double[] sizes = [.. scores.Numbers.Select(row => Math.Round(Math.Abs(row[0]), 8))];
        Assert.Equal([1.11056436, 0.63188998], eigenvalues);
        Assert.Equal("pc1,pc2,residual", scores.Lines[0]);
        Assert.Equal([0.44647681, 0.41376711, 0.86024392], sizes);
        Assert.All(scores.Numbers, row => Assert.Equal(0, row[2], 1e-9));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_fits_and_transforms(string method)
    {
        JsonNode fit = Json($"reduce ~/classes.csv --target kind --method {method} --components 2 -o ~/m");
        Assert.Equal((method, 90, 2), ((string)fit["method"]!, (int)fit["rows"]!, (int)fit["features"]!));
        Assert.Equal(ReduceMethod.Named(method).Selector, (string?)fit["selector"]);
        Assert.Equal(method is "apca" or "akpca", fit["rowsUsed"] is not null);
        Assert.Equal(Enumerable.Repeat(2, 90), Run("transform ~/m ~/classes.csv").Numbers.Select(row => row.Length));
    }

    [Fact]
    public void Every_selector_is_the_one_of_its_name()
    {
        foreach (string name in "random kmeans greedy rpcholesky gain dissimilar shadow herding entropy".Split(' '))
            Assert.Equal(name, (string)Fit($"--method nystrom --select {name} --centers 12")["selector"]!);
    }

    [Theory]
    [InlineData("", "--tolerance 0.3", "centers")]
    [InlineData("--variance 0.9", "--variance 0.3", "components")]
    [InlineData("--method rskpca --ell 8", "--method rskpca --ell 1", "centers")]
    [InlineData("--method apca", "--method apca --alpha 0.5", "rowsUsed")]
    [InlineData("--sigma-rule median", "--sigma-rule mean", "sigma")]
    [InlineData("", "--scale standard", "sigma")]
    public void An_option_lowers_what_it_should(string first, string second, string field) =>
        Assert.True((double)Fit(first)[field]! > (double)Fit(second)[field]!);

    [Fact]
    public void Centring_and_the_first_center_can_be_chosen()
    {
        Assert.True(Leading("--no-center") > Leading(""));
        Assert.True(Leading("--method eskpca") > Leading("--method eskpca --center"));
        Assert.Equal(-1, (int)Fit("--method eskpca --centers 9")["centerRows"]![0]!);
        Assert.InRange((int)Fit("--method eskpca --centers 9 --first-center row")["centerRows"]![0]!, 0, 89);
    }

    [Theory]
    [InlineData("greedy")]
    [InlineData("nystrom")]
    [InlineData("rskpca")]
    public void Streaming_gives_the_same_method_and_spectrum(string method)
    {
        Assert.Equal(Leading($"--method {method}"), Leading($"--method {method} --stream"), 1e-6);
        Assert.Equal(method, (string)Fit($"--method {method} --stream")["method"]!);
    }

    // The one eigenvalue of a column is its sum of squares about the mean.
    [Theory]
    [InlineData("--header yes", "9\n1\n3\n", 2)]
    [InlineData("--header no", "5\n1\n3\n", 8)]
    [InlineData("--decimal comma --delimiter ;", "1,000\n3,000\n", 2)]
    [InlineData("--decimal point --delimiter tab", "1,000\n3,000\n", 2e6)]
    [InlineData("--missing drop --ignore id", "id,x\n7,1\n8,?\n9,3\n", 2)]
    [InlineData("--categorical x", "x\n10\n30\n", 1)]
    [InlineData("--format libsvm", "1 1:2\n1\n", 2)]
    [InlineData("--encoding windows-1252 --ignore Ã©", "é,x\n1,1\n9,3\n", 2)]
    public void An_option_reaches_the_reader(string options, string data, double eigenvalue)
    {
        JsonNode fit = Json($"reduce - --method pca {options} -o ~/m", data);
        Assert.Equal(eigenvalue, (double)fit["eigenvalues"]![0]!, 1e-6);
    }

    [Fact]
    public void Unequal_spreads_are_a_warning_unless_they_are_scaled()
    {
        Write("wide.csv", "small,large\n" + Table((a, b, _) => $"{a},{1000 * b}"));
        Assert.Contains("'large'", Run("reduce ~/wide.csv -o ~/m").Error);
        Assert.DoesNotContain("'large'", Run("reduce ~/wide.csv --scale standard -o ~/m").Error);
    }

    private JsonNode Fit(string options) => Json($"reduce ~/classes.csv --target 3 {options} -o ~/m");

    private double Leading(string options) => (double)Fit(options)["eigenvalues"]![0]!;
}
