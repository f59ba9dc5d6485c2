using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public class ColumnTests
{
    private const string Mixed = "size,kind,y\n1,red,+1\n?,blue,-1\n5,red,1.0\n9,red,\n3,NA,-1\n";

    [Fact]
    public void Missing_values_take_the_mean_or_are_dropped_or_refused()
    {
        using TrainingFile file = Train(Mixed);
        using TrainingFile dropped = Train(Mixed, new() { Missing = MissingValues.Drop });
        Assert.Equal([1, 0, 1, 3, 1, 0, 5, 0, 1, 3, 1 / 3.0, 2 / 3.0], Values(file));
        Assert.Equal(["-1", "+1"], file.ClassNames);
        Assert.Contains("Dropped 1 row without a target.", file.Warnings);
        Assert.Equal([1, 1, 5, 1], Values(dropped));
        Assert.Contains("line 3, column 1", Refusal(Utf8(Mixed), new() { Missing = MissingValues.Refuse }));
    }

    [Fact]
    public void A_huge_name_for_many_categories_is_bad_data()
    {
        string text = new string('n', 100_000) + ",y\n" + Lines(900, i => $"c{i / 3},{i % 2}");
        Assert.Contains("Shorten them", Refusal(Utf8(text)));
    }

    [Fact]
    public void Scoring_matches_names_and_labels()
    {
        using TrainingFile file = Train(Mixed);
        const string Test = "KIND,Y,SIZE\ngreen,1,2\nblue,,\nred,7,4\n";
        using ScoringFile rows = Score(Test, file.Schema);
        Assert.Throws<ArgumentException>(() => Score(Test, file.Schema, new() { Task = DataTask.Classify }));
        DataOptions withLabels = new() { Task = DataTask.Classify, ClassNames = file.ClassNames };
        using ScoringFile labelled = Score(Test, file.Schema, withLabels);
        Assert.Equal([2, 0, 0, 3, 1, 0, 4, 0, 1], Values(rows));
        Assert.Contains(rows.Warnings, warning => warning.Contains("'green' on line 2"));
        Assert.Equal([1, 2], labelled.ReadAll().Labels.ToArray());
        Assert.Contains("column 'size'", ScoringRefusal("kind\nred", file.Schema));
    }

    [Fact]
    public void A_schema_encodes_a_record_by_name()
    {
        using TrainingFile file = Train(Mixed);
        double[] row = new double[3];
        Assert.Empty(file.Schema.Encode(new Dictionary<string, object?> { ["KIND"] = "red", ["size"] = null }, row));
        Assert.Equal([3, 0, 1], row);
        var unseen = new Dictionary<string, string> { ["kind"] = "x", ["size"] = "2.5" };
        Assert.Equal(["kind"], file.Schema.Encode(unseen, row));
        Assert.Equal([2.5, 0, 0], row);
        var partial = new Dictionary<string, double> { ["size"] = 1 };
        Assert.Contains("'kind'", Assert.Throws<ArgumentException>(() => file.Schema.Encode(partial, row)).Message);
    }

    [Fact]
    public void A_LIBSVM_model_keeps_its_base_and_width()
    {
        using TrainingFile file = Train("1 0:1 2:3");
        using ScoringFile scored = Score("1 1:5", file.Schema);
        Assert.Equal([0, 5, 0], Values(scored));
    }

    [Fact]
    public void Options_choose_targets_and_weights()
    {
        const string Text = "u,v,w,c,n\n1,2,3,7,0\n4,5,6,8,0\n";
        DataOptions options = new() { Targets = ["U", "2"], Weights = "w", Categorical = ["c"], Ignore = ["n"] };
        using TrainingFile file = Train(Text, options);
        Assert.Equal([1, 0, 0, 1], Values(file));
        Assert.Equal([1, 2, 4, 5], file.ReadAll().Targets.ToArray());
        Assert.Equal([3, 6], file.ReadAll().Weights.ToArray());
    }

    [Fact]
    public void Commas_separate_columns_and_targets_keep_the_order_of_the_model()
    {
        const string Text = "u,v,\"w, kg\",x\n1,2,3,7\n4,5,6,8\n";
        using TrainingFile file = Train(Text, new() { Targets = ["v,u"], Ignore = ["W, kg"] });
        DataOptions withTargets = new() { Task = DataTask.Regress, Targets = ["v", "u"] };
        using ScoringFile test = Score("v,x,u\n2,7,1\n", file.Schema, withTargets);
        Assert.Equal([7, 8], Values(file));
        Assert.Equal([1, 2], test.ReadAll().Targets.ToArray());
    }

    [Fact]
    public void Scoring_can_ignore_an_extra_column_but_no_feature()
    {
        using TrainingFile file = Train("a,b,y\n1,2,0\n3,4,1\n");
        foreach (string row in (string[])["9,1,2\n", "9,1,2,0\n"])
        {
            using ScoringFile scored = Score(row, file.Schema, new() { Ignore = ["1"] });
            Assert.Equal([1, 2], Values(scored));
        }
        Assert.Contains("takes as a feature", ScoringRefusal("a,b\n1,2\n", file.Schema, new() { Ignore = ["a"] }));
        Assert.Contains("takes as a number", ScoringRefusal("a,b\n1,2\n", file.Schema, new() { Categorical = ["a"] }));
    }

    [Fact]
    public void A_quote_inside_a_field_or_a_comment_joins_no_lines()
    {
        using TrainingFile file = Train("a,b,y\n1,5\" disk,0\n# the \"rest\n2,tape,1\n3,5\" disk,0\n4,tape,1\n");
        Assert.Equal([1, 1, 0, 2, 0, 1, 3, 1, 0, 4, 0, 1], Values(file));
    }

    [Fact]
    public void Batches_equal_the_whole_and_can_be_cancelled()
    {
        string text = "key,day,a,b,y\r\n" + Lines(40_000, i => $"r{i},2024-01-0{i % 9 + 1},{i},{i % 2},{i % 12}\r");
        using var cancel = new CancellationTokenSource();
        using var stream = new MemoryStream(Utf8(text));
        using var file = TrainingFile.FromStream(stream, "data", new() { Keep = ["a"] }, cancel.Token);
        Assert.Equal(["key", "day"], file.Schema.Ignored);
        Assert.Equal("11", file.ClassNames![11]);
        Assert.Equal(40_000 * 20, file.BytesInMemory);
        Assert.Contains("'a'", file.SpreadWarning);
        Assert.Equal(Enumerable.Range(0, 40_000).SelectMany(i => new double[] { i, i % 2 }), Values(file));
        Assert.Equal(Values(file), file.ReadBatches().SelectMany(batch => batch.Rows.Values.ToArray()));
        Assert.Throws<OperationCanceledException>(() =>
        {
            foreach (RowBatch batch in file.ReadBatches())
                cancel.Cancel();
        });
    }
}
