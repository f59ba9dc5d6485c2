namespace FastKernelCore.Cli.Tests;

public class FailureTests : ToolTest
{
    // The data file does not exist, so each of these is also shown to be refused before any reading.
    [Theory]
    [InlineData("fit", "fit")]
    [InlineData("train ~/none", "--output")]
    [InlineData("info --jsn", "--jsn")]
    [InlineData("train ~/none -o ~/m --sigma 1 --gamma 1", "--sigma or --gamma")]
    [InlineData("train ~/none -o ~/m --sigma 1,5", "'1,5'")]
    [InlineData("train ~/none -o ~/m --sigma NaN", "from 1e-150")]
    [InlineData("train ~/none -o ~/m --sigma 1e200", "to 1e150")]
    [InlineData("train ~/none -o ~/m --sigma 1 --sigma 2", "--sigma")]
    [InlineData("train ~/none -o ~/m --cost", "--cost")]
    [InlineData("train ~/none -o ~/m --centers 0", "--centers")]
    [InlineData("train ~/none -o ~/m --loss hinge", "squared, l1, huber")]
    [InlineData("train ~/none -o ~/m --degree 2", "--kernel polynomial")]
    [InlineData("train ~/none -o ~/m --kernel linear --sigma 2", "--sigma")]
    [InlineData("train ~/none -o ~/m --method exact --centers 5", "--centers")]
    [InlineData("train ~/none -o ~/m --method exact --stream", "--stream")]
    [InlineData("train ~/none -o ~/m --centers-file ~/c --select kmeans", "not both")]
    [InlineData("train ~/none -o ~/m --folds 5 " + Fixed, "nothing left to tune")]
    [InlineData("train ~/none -o ~/m --report ~/m", "overwrite")]
    [InlineData("train ~/none -o ~/m --format npy --header yes", "--header")]
    [InlineData("train - -o ~/m --centers-file -", "standard input")]
    [InlineData("train ~/none -o -", "name of a file")]
    [InlineData("reduce ~/none -o ~/m --method pca --sigma 1", "--method pca")]
    [InlineData("reduce ~/none -o ~/m --method kpca --stream", "--stream")]
    [InlineData("reduce ~/none -o ~/m --alpha 0.1", "--method greedy")]
    [InlineData("reduce ~/none -o ~/m --ell 3", "--select shadow")]
    [InlineData("reduce ~/none -o ~/m --method rskpca --tolerance 0.1", "--tolerance")]
    [InlineData("reduce ~/none -o ~/m --components 2 --variance 0.9", "not both")]
    [InlineData("reduce ~/none -o ~/m --center --no-center", "not both")]
    [InlineData("reduce ~/none -o ~/m --sigma 1 --sigma-rule median", "--sigma-rule")]
    [InlineData("compare ~/none -o ~/m --no-target --target 1", "--no-target")]
    [InlineData("train ~/numbers.csv -o ~/m --coding ovr", "classification")]
    [InlineData("train ~/classes.csv -o ~/m --class-weights star=2", "blob, ring")]
    [InlineData("train ~/classes.csv -o ~/classes.csv", "overwrite")]
    public void Bad_usage_exits_with_2(string line, string cause) => Fails(2, line, cause);

    [Theory]
    [InlineData("train ~/none -o ~/m", "", "no file")]
    [InlineData("train ~/none -o ~/absent/m", "", "folder does not exist")]
    [InlineData("train ~/none -o ~/", "", "it is a folder")]
    [InlineData("train - -o ~/m", "", "standard input")]
    [InlineData("train - -o ~/m", "a,y\n1,0\n2,1\n3x,0\n4,1\n", "line 4, column 1")]
    [InlineData("train - -o ~/m", "1 2000000000:1\n", "limit")]
    [InlineData("reduce - -o ~/m", "1,2\n1,2\n1,2\n", "the same")]
    [InlineData("train ~/classes.csv -o ~/m --single 1e-15 " + Fixed, "", "Single precision")]
    [InlineData("predict ~/classes.csv ~/numbers.csv", "", "classes.csv: This is")]
    public void Bad_data_exits_with_1(string line, string input, string cause) => Fails(1, line, cause, input);

    [Fact]
    public void A_model_of_the_wrong_kind_is_bad_usage()
    {
        Run("reduce ~/numbers.csv -o ~/projection");
        Run($"train ~/numbers.csv {Fixed} -o ~/regressor");
        Fails(2, "predict ~/projection ~/numbers.csv", "fkc transform");
        Fails(2, "transform ~/regressor ~/numbers.csv", "fkc predict");
        Fails(2, "predict ~/regressor ~/numbers.csv --scores", "classifier");
        Fails(2, "evaluate ~/regressor ~/numbers.csv --task classify", "regressor");
        Fails(2, "predict ~/regressor ~/numbers.csv -o ~/regressor", "overwrite");
    }

    [Fact]
    public void A_late_fault_or_a_stop_leaves_the_old_output()
    {
        Run($"train ~/classes.csv {Fixed} -o ~/m");
        Write("out", "old");
        string lateFault = "a,b\n" + string.Concat(Enumerable.Repeat("1,2\n", 40_000)) + "1,x\n";
        Fails(1, "predict ~/m - -o ~/out", "line 40002", lateFault);
        var cancelled = new CancellationToken(canceled: true);
        Assert.Equal(130, Try("train ~/classes.csv -o ~/out", cancellation: cancelled).Code);
        Assert.Equal("old", Read("out"));
    }

    [Fact]
    public void A_link_to_the_data_is_not_written_through()
    {
        // Windows lets few users make links.
        string name = OperatingSystem.IsWindows()
            ? "./classes.csv"
            : File.CreateSymbolicLink(PathOf("link"), "classes.csv").Name;
        Fails(2, $"train ~/classes.csv -o ~/{name}", "overwrite");
    }

    [Fact]
    public void Every_help_has_examples_that_parse()
    {
        foreach (Verb verb in Tool.Root().Subcommands.Cast<Verb>())
        {
            Assert.Contains($"  {verb.Examples[0]}", Run($"{verb.Name} --help").Output);
            Assert.All(verb.Examples, example => Assert.Empty(Tool.Root().Parse(example.Split("fkc ", 2)[1]).Errors));
        }
    }

    private void Fails(int code, string line, string cause, string input = "")
    {
        string[] before = Files;
        Outcome outcome = Try(line, input);
        Assert.Contains(cause, outcome.Error);
        Assert.Equal((code, ""), (outcome.Code, outcome.Output));
        Assert.DoesNotContain("Parameter '", outcome.Error);
        Assert.Equal(before, Files);
    }
}
