namespace FastKernelCore.Tests;

public class IndicatorsTests
{
    [Fact]
    public void Neighbouring_indicators_are_one_column_until_a_row_sets_two()
    {
        // A number, a constant, three levels with a gap filled by their means, and two levels.
        var rows = new Rows(new[,]
        {
            { 0.0, 7, 1, 0, 0, 1, 0 },
            { 0.2, 7, 0, 1, 0, 0, 1 },
            { 0.5, 7, 0, 0, 1, 1, 0 },
            { 1.0, 7, 0.3, 0.3, 0.3, 0, 1 },
        });
        Assert.Equal([[0], [2, 3, 4], [5, 6]], Indicators.Group(rows));
    }
}
