namespace FastKernelCore.Data.Tests;

public class ShapeTests
{
    [Theory]
    [InlineData("2024/3/05 noon", true)]
    [InlineData("31.12.24", true)]
    [InlineData("5 Mar 2024", true)]
    [InlineData("2024-03-05T10", true)]
    [InlineData("32.12.24", false)]
    [InlineData("2024-03-055", false)]
    [InlineData("10-12-14x", false)]
    [InlineData("555-12-3456", false)]
    public void A_date_is_told_from_a_code(string text, bool expected) =>
        Assert.Equal(expected, DateShape.Matches(text));

    [Theory]
    [InlineData("orderID", true)]
    [InlineData("id of the shop", true)]
    [InlineData("Row No.", true)]
    [InlineData("case_number", true)]
    [InlineData("INDEX", true)]
    [InlineData("PAID", false)]
    [InlineData("acid", false)]
    [InlineData("price index", false)]
    [InlineData("order", false)]
    public void The_name_of_an_id_is_told_from_a_word(string name, bool expected) =>
        Assert.Equal(expected, IdNames.Matches(name));
}
