namespace FastKernelCore.Cli.Tests;

public class ShardFileTests : ShardTest
{
    [Theory]
    [InlineData(Fixed)]
    [InlineData(Fixed + " --stream --missing drop --class-weights balanced")]
    [InlineData(Fixed + " --target a --target price")]
    [InlineData(Quick)]
    public void Shards_give_the_model_and_the_warnings_of_one_file(string options)
    {
        WriteShards(300);
        string[] warnings = WarningsOf(Json($"train ~/whole.csv {options} -o ~/one.fkc"));
        Assert.Equal(warnings, WarningsOf(Json($"train {Three} {options} -o ~/three.fkc")));
        Assert.Contains(warnings, warning => warning.Contains("it counts the rows"));
        AssertSameModel("one.fkc", "three.fkc");
    }

    [Fact]
    public void Each_shard_has_its_own_format_dialect_and_totals_and_may_be_empty()
    {
        Write("test.csv", "a,b,y\n1.5,2,1\n2.5,7,4\n3.5,1,9\n4.5,3,2\n5.5,8,3\n0.5,4,7.5\n6.5,5,6\n");
        Write("s0.csv", "a,b,y\n1.5,2,1\n2.5,7,4\nTotal,9,5\n");
        Write("s1.csv", "y;a;b\n9;3,5;1\n2;4,5;3\n");
        Write("s2.csv", "a,b,y\n");
        Write("s3.json", """{"b":8,"a":5.5,"y":3}""");
        Write("s4.csv", "0.5,4,7.5\n6.5,5,6\n");
        Run($"train ~/test.csv {Fixed} -o ~/one.fkc");
        string said = Run($"train {Three} ~/s3.json ~/s4.csv {Fixed} -o ~/five.fkc").Error;
        AssertSameModel("one.fkc", "five.fkc");
        Assert.Contains("s0.csv: Left out 1 row of totals", said);
        Assert.Contains("s4.csv: Columns were matched by their order", said);
    }

    [Fact]
    public void Libsvm_shards_share_their_first_index_and_their_width()
    {
        string[] parts = ["1 1:2 2:1\n-1 1:3\n", "1 0:4 2:2\n-1 1:1\n", "1 5:1\n-1 1:7 3:1\n"];
        Write("test.csv", string.Concat(parts));
        foreach ((int shard, string part) in parts.Index())
            Write($"s{shard}.csv", part);
        Run($"train ~/test.csv {Fixed} -o ~/one.fkc");
        Run($"train {Three} {Fixed} -o ~/three.fkc");
        AssertSameModel("one.fkc", "three.fkc");
    }

    [Theory]
    [InlineData("a,c,kind\n1,2,blob\n", "odd.csv: its columns differ", "it lacks 'b', and it also has 'c'.")]
    [InlineData("1,2\n3,4\n", "odd.csv: it has 2 columns and no header", "classes.csv has 3.")]
    [InlineData("1 1:2\n", "odd.csv: this is a LIBSVM file", "classes.csv")]
    [InlineData("b,a,kind\n1,2,blob\n3,oops,ring\n", "odd.csv, line 3, column 'a'", "'oops' is not a number")]
    [InlineData("a,b,kind\n1,2,blob\n1,2,ring\n3,4,5,ring\n", "odd.csv, line 4", "4")]
    public void A_shard_that_does_not_fit_is_named_with_the_cause(string text, string place, string cause)
    {
        Write("odd.csv", text);
        Outcome outcome = Try($"train ~/classes.csv ~/odd.csv {Fixed} -o ~/m.fkc");
        Assert.Equal(1, outcome.Code);
        Assert.Contains(place, outcome.Error);
        Assert.Contains(cause, outcome.Error);
        Assert.DoesNotContain("m.fkc", Files);
    }

    [Theory]
    [InlineData("~/classes.csv ~/./classes.csv -o ~/m.fkc", "given twice")]
    [InlineData("~/classes.csv - -o ~/m.fkc", "Standard input cannot be a shard")]
    [InlineData("~/classes.csv ~/absent.csv -o ~/m.fkc", "There is no file")]
    [InlineData("~/classes.csv ~/numbers.csv -o ~/numbers.csv", "would overwrite")]
    [InlineData("~/classes.csv --centres 5 -o ~/m.fkc", "There is no option '--centres'")]
    public void A_wrong_list_of_files_is_refused(string arguments, string cause)
    {
        Outcome outcome = Try($"train {arguments}");
        Assert.NotEqual(0, outcome.Code);
        Assert.Contains(cause, outcome.Error);
    }
}
