namespace FastKernelCore.Cli.Tests;

public class ReadingTests : ToolTest
{
    [Fact]
    public void An_unknown_encoding_is_a_usage_error()
    {
        Outcome outcome = Try("train ~/classes.csv -o ~/m.fkc --encoding klingon");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("--encoding", outcome.Error);
    }

    [Fact]
    public void A_saved_model_keeps_its_unit_and_marks_for_any_format()
    {
        Write("t.csv", "a,b,side,kind\n" + Table((a, b, i) => $"{a} kg,{b},{(i % 3 == 0 ? "NA" : "EU")},{i % 2}"));
        string[] sides = ["NA", "eu", "eu"];
        Write("t.jsonl", Table((a, b, i) => $$"""{"side": "{{sides[i % 3]}}", "b": {{b}}, "a": {{a}}}"""));
        Run($"train ~/t.csv -o ~/m.fkc --missing-marks ? {Fixed}");
        Outcome json = Run("predict ~/m.fkc ~/t.jsonl --scores");
        Assert.Equal(Run("predict ~/m.fkc ~/t.csv --scores").Output, json.Output);
        Assert.DoesNotContain("warning", json.Error);
    }

    [Fact]
    public void Only_train_takes_groups_and_scoring_needs_none()
    {
        Write("t.csv", "a,b,kind,who\n" + Table((a, b, i) => $"{a},{b},{(i % 2 == 0 ? "blob" : "ring")},p{i / 3}"));
        Run($"train ~/t.csv -o ~/m.fkc --groups who {Fixed}");
        Assert.Equal(Run("predict ~/m.fkc ~/t.csv").Output, Run("predict ~/m.fkc ~/classes.csv").Output);
        Assert.Equal(2, Try("reduce ~/t.csv -o ~/r.fkc --groups who").Code);
    }
}
