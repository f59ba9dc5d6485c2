namespace FastKernelCore.Tests;

public class BandwidthTests
{
    // The corners of a 6 × 8 rectangle: variances 9 and 16, each 5 from the mean, and 6, 6, 8, 8, 10, 10 apart.
    [Theory]
    [InlineData(SigmaRule.TotalVariance, 5)]
    [InlineData(SigmaRule.MeanDistance, 5)]
    [InlineData(SigmaRule.CovarianceNorm, 18.35755975068582)]
    [InlineData(SigmaRule.MedianDistance, 8)]
    public void Rules_give_their_formulas_and_refuse_equal_rows(SigmaRule rule, double expected)
    {
        var corners = new Rows(new double[,] { { 1e6, 0 }, { 1e6 + 6, 0 }, { 1e6, 8 }, { 1e6 + 6, 8 } });
        Assert.Equal(expected, Bandwidth.Sigma(corners, rule), 1e-12);
        Assert.Throws<ArgumentException>(() => Bandwidth.Sigma(Generate.Points(0.1, 0.1, 0.1), rule));
    }
}
