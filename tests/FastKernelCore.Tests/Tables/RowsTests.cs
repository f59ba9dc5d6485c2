namespace FastKernelCore.Tests;

public class RowsTests
{
    [Fact]
    public void Every_form_gives_the_same_rows()
    {
        Rows[] forms =
        [
            new(new double[] { 1, 2, 3, 4, 5, 6 }, 3), new(new float[] { 1, 2, 3, 4, 5, 6 }, 3),
            new(new double[][] { [1, 2, 3], [4, 5, 6] }), new(new float[][] { [1, 2, 3], [4, 5, 6] }),
            new(new double[,] { { 1, 2, 3 }, { 4, 5, 6 } }),
        ];
        Assert.All(forms, rows => Assert.Equal([4, 5, 6, 1, 2, 3], rows.Gather([1, 0]).Values.ToArray()));
    }

    [Fact]
    public void Ragged_rows_are_refused_by_number()
    {
        float[][] ragged = [[1, 2], [3]];
        Assert.Contains("Row 1", Assert.Throws<ArgumentException>(() => new Rows(ragged)).Message);
        Assert.Contains("5 values", Assert.Throws<ArgumentException>(() => new Rows(new double[5], 2)).Message);
    }
}
