namespace FastKernelCore.Data.Tests;

public class WrittenNumberTests
{
    private const double NaN = double.NaN;

    [Theory]
    [InlineData("1,234", 1234, 1.234)]
    [InlineData("−1.234", -1.234, -1234)]
    [InlineData("1,234.5", 1234.5, NaN)]
    [InlineData("12.345.678,9", NaN, 12_345_678.9)]
    [InlineData("1\u202F234’567", 1_234_567, 1_234_567)]
    [InlineData("0,123", NaN, 0.123)]
    [InlineData("1234,567", NaN, 1234.567)]
    [InlineData("1,23,456", NaN, NaN)]
    [InlineData("5.", 5, NaN)]
    [InlineData("5,", NaN, NaN)]
    [InlineData(",5E−2", NaN, 0.005)]
    [InlineData(".", NaN, NaN)]
    [InlineData("1e", NaN, NaN)]
    [InlineData("٣", NaN, NaN)]
    [InlineData("+INFINITY", double.PositiveInfinity, double.PositiveInfinity)]
    public void Each_decimal_mark_gives_its_value(string text, double withPoint, double withComma)
    {
        Assert.Equal(withPoint, WrittenNumber.Parse(text, comma: false));
        Assert.Equal(withComma, WrittenNumber.Parse(text, comma: true));
        bool valuesDiffer = Math.Abs(withPoint - withComma) > 0;
        Assert.Equal(valuesDiffer, WrittenNumber.IsAmbiguous(text));
    }
}
