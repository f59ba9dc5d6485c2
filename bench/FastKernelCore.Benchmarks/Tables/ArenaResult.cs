namespace FastKernelCore.Benchmarks;

/// <summary>How the default fit did on one table. A regression has no classes.</summary>
internal sealed record ArenaResult(ArenaFacts Facts, int Classes, int Centers, double? FitSeconds, TestScore Score)
{
    /// <summary>Added to both losses of a share, so that a table with next to no loss does not rule the mean.</summary>
    private const double Floor = 0.005;

    public Race? Race { get; init; }

    public double? LossShare => Share(Score.Loss, Facts.Number("catboost"));

    public double? ErrorShare => Share(Score.Error, Facts.Number("catboost_error"));

    public double? LightGbmShare => Share(Facts.Number("lightgbm"), Facts.Number("catboost"));

    public double? StatedShare => Share(Score.Stated, Classes > 2 ? Score.Error : Score.Loss);

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    /// <summary>Each share is held within 0.5 and 2, so that no one table decides.</summary>
    public static double MeanShare(IEnumerable<double> shares) =>
        GeometricMean(shares.Select(share => Math.Clamp(share, 0.5, 2)));

    private static double? Share(double? loss, double? other) => (loss + Floor) / (other + Floor);
}
