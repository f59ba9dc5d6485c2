namespace FastKernelCore.Tests;

[Trait("Category", "Solver")]
public class EmbeddingTests
{
    [Fact]
    public void Alignment_error_is_what_no_linear_map_can_reach()
    {
        Rows reference = new([[3, 0], [0, 4], [0, 0]]);
        Rows spanning = new([[1e-9, 2e9, 0], [-1e-9, 1e9, 0], [0, 0, 0]]);
        Assert.Equal(0, Embedding.AlignmentError(reference, spanning), 1e-14);
        Assert.Equal(0.8, Embedding.AlignmentError(reference, new Rows([[1, 2], [0, 0], [0, 0]])), 1e-14);
        Assert.Equal(1, Embedding.AlignmentError(reference, Generate.Points(0, 0, 5)), 1e-14);
        Assert.Throws<ArgumentException>(() => Embedding.AlignmentError(reference, Generate.Points(0, 1)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Neighbours_vote_and_the_nearer_wins_a_tie(int neighbors)
    {
        (Rows train, int[] labels) = Generate.Blobs(333, 3, 4, 1, spread: 3);
        Rows test = Generate.NormalRows(100, 3, 2, scale: 3);
        IEnumerable<int> expected = Reference.Matrix(Kernel.Gaussian(5), test, train).Chunk(333).Select(row =>
            labels.Zip(row).OrderByDescending(pair => pair.Second).Take(neighbors)
                .CountBy(pair => pair.First).MaxBy(votes => votes.Value).Key);
        Assert.Equal(expected, Embedding.ClassifyByNeighbors(train, labels, test, neighbors));
        Assert.Throws<ArgumentOutOfRangeException>(() => Embedding.ClassifyByNeighbors(train, labels, test, 334));
    }

    [Fact]
    public void The_linear_classifier_cuts_where_least_squares_does()
    {
        // The indicator of label 7 is fitted by 1/4 + 0.3 (x − 1.5), which passes 1/2 at x = 2.333.
        Rows train = Generate.Points(0, 1, 2, 3).Map(x => x + 1e9);
        Rows test = Generate.Points(-5, 2.33, 2.34).Map(x => x + 1e9);
        Assert.Equal([-1, -1, 7], Embedding.ClassifyLinearly(train, [-1, -1, -1, 7], test));
        Assert.Throws<ArgumentException>(() => Embedding.ClassifyLinearly(train, [1, 2], test));
    }
}
