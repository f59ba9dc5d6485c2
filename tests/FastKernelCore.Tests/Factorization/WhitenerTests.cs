namespace FastKernelCore.Tests;

[Trait("Category", "Simd")]
public class WhitenerTests
{
    private const int Centers = 170;

    private static readonly Rows Table = Generate.NormalRows(700, 5, 1);
    private static readonly double[] Targets = Generate.Normal(2 * 700, 2);
    private static readonly double[] Weights = [.. Generate.Normal(700, 3).Select(Math.Exp)];

    [Theory]
    [InlineData(0.7, 0)]
    [InlineData(2, 0)]
    [InlineData(2, 32)]
    [InlineData(4, 37)]
    [InlineData(2, Centers)]
    public void Whitening_late_gives_the_same_moments_within_the_error_that_it_states(double sigma, int head)
    {
        NystromMap map = Map(sigma);
        Moments early = Accumulated(Whitener.Full(map));
        var whitener = Whitener.Partial(map, head, Workers.Single);
        Moments late = Accumulated(whitener);
        double error = whitener.Finish(late, Workers.Create(2));

        // Whitening early has rounding of its own, which grows with the root of the condition number.
        double own = 1e-12 * map.Whitening.Values.Max(Math.Abs);
        early.Sums.MirrorLower();
        late.Sums.MirrorLower();
        Check.Close(early.Sums.Values, late.Sums.Values, error + own);
        Assert.InRange(error, 0, 1e-5);
    }

    [Fact]
    public void The_head_grows_with_the_condition_number_and_keeps_its_bound()
    {
        Assert.Equal(0, Whitener.HeadFor(Map(0.5), Table.Count, 1e4));
        Assert.Null(Whitener.HeadFor(Map(4), Table.Count, 1e4));
        Assert.Null(Whitener.HeadFor(Map(0.5), Centers, 1e4));

        NystromMap map = Map(4);
        Assert.Equal(32, Whitener.HeadFor(map, Table.Count, 2e7));
        var whitener = Whitener.Partial(map, 32, Workers.Single);
        double error = whitener.Finish(Accumulated(whitener), Workers.Single);
        Assert.InRange(error, 1e-14, Eigenpairs.Rounding * 2e7 * Weights.Sum());
    }

    private static NystromMap Map(double sigma) =>
        NystromMap.Create(Kernel.Gaussian(sigma), Table.Slice(0, Centers), Workers.Single);

    private static Moments Accumulated(Whitener whitener)
    {
        var moments = new Moments(whitener.Features, 2);
        MomentAccumulator.Add(whitener, moments, Table, Targets, Weights, Workers.Create(2));
        return moments;
    }
}
