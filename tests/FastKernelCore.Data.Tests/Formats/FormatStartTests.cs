namespace FastKernelCore.Data.Tests;

public class FormatStartTests
{
    [Theory]
    [InlineData("""{"a": 1}""", true, false)]
    [InlineData("/* rows */ // of today\n[ {}", true, true)]
    [InlineData("```json\n[[1, 2]]", true, true)]
    [InlineData("[1.5, 2],\n[3, 4]", true, false)]
    [InlineData("""["a", null""", true, false)]
    [InlineData("[id],[name]\n", false, false)]
    [InlineData("[1] A title\n", false, false)]
    [InlineData("[1, 2] is a range\n", false, false)]
    [InlineData("{0 1.5, 2 u}", false, false)]
    [InlineData("/* never closed [{}]", false, false)]
    public void JSON_is_told_from_a_line_in_brackets(string text, bool isJson, bool isArrayOfRecords)
    {
        Assert.Equal(isJson, JsonStart.IsJson(text));
        Assert.Equal(isArrayOfRecords, JsonStart.IsArrayOfRecords(text));
    }

    [Theory]
    [InlineData("-1.5e3 1:2 3:4", true)]
    [InlineData("cat\tqid:7 2:3", true)]
    [InlineData("1,4 +5:", true)]
    [InlineData("1: 2 3:4", true)]
    [InlineData("2024-03-05 10:30", false)]
    [InlineData("1 10:30:00", false)]
    [InlineData("1 10:30,5", false)]
    [InlineData("10:30 high", false)]
    public void LIBSVM_is_told_from_a_line_with_a_time(string line, bool expected) =>
        Assert.Equal(expected, LibSvmStart.Matches(line));
}
