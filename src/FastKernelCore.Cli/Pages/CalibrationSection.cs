namespace FastKernelCore.Cli;

/// <summary>The part of a model's page that holds what it promises against what came true.</summary>
internal static class CalibrationSection
{
    private const int MostBins = 10, RowsPerBin = 20, MostValues = 4_000_000;
    private static readonly double[] Levels = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95];

    public static void Add(Page page, Model model, RowBatch rows)
    {
        Figure? figure = model switch
        {
            Classifier { HasProbabilities: true } classifier => OfProbabilities(classifier, rows),
            Regressor { HasIntervals: true } regressor => OfIntervals(regressor, rows),
            _ => null,
        };
        if (figure is not null)
            page.Heading("Calibration").Paragraph("On the diagonal, the model is as sure as it should be.").Figures([figure]);
    }

    private static Figure OfProbabilities(Classifier model, RowBatch batch)
    {
        int classes = model.Labels.Count;
        int[] chosen = EvenRows.Of(batch.Rows.Count, MostValues / classes);
        int count = chosen.Length;
        double[] chances = new double[classes];
        (double Stated, double Came) Judge(int row)
        {
            model.Probabilities(batch.Rows[row], chances);
            int named = classes == 2 ? 1 : Array.IndexOf(chances, chances.Max());
            return (chances[named], model.Labels[named] == batch.Labels.Span[row] ? 1 : 0);
        }

        IEnumerable<(double, double)> bins = chosen.Select(Judge)
            .OrderBy(own => own.Stated).Index()
            .GroupBy(own => (long)own.Index * Math.Clamp(count / RowsPerBin, 1, MostBins) / count, own => own.Item)
            .Select(bin => (bin.Average(own => own.Stated), bin.Average(own => own.Came)));
        return new(
            (classes == 2 ? $"The class {model.ClassNames[1]}" : "The likeliest class") + ", in bins of equally many rows",
            Charts.AgainstDiagonal("stated probability", "share that came true", bins));
    }

    private static Figure? OfIntervals(Regressor model, RowBatch batch)
    {
        double[] actual = batch.Targets.ToArray();
        double Held(double level)
        {
            double[] bounds = model.Bounds(batch.Rows, [-level, level]);
            return actual.Select((y, i) => y >= bounds[2 * i] && y <= bounds[2 * i + 1] ? 1.0 : 0).Average();
        }

        // Few held-out rows vouch for no high level.
        int known = model.Report.Validation?.Rows ?? 0;
        (double, double)[] points = [.. Levels.Where(level => level * (known + 1) < known).Select(level => (level, Held(level)))];
        return points.Length == 0
            ? null
            : new("Prediction intervals", Charts.AgainstDiagonal("level", "share of rows held", points));
    }
}
