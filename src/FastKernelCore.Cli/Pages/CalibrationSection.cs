namespace FastKernelCore.Cli;

/// <summary>The part of a model's page that holds what it promises against what came true.</summary>
internal static class CalibrationSection
{
    private const int MaxBins = 10, RowsPerBin = 20, MaxValues = 4_000_000;
    private static readonly double[] Levels = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95];

    public static void Add(Page page, Model model, RowBatch rows)
    {
        Figure? figure = model switch
        {
            Classifier { HasProbabilities: true } classifier => OfProbabilities(classifier, rows),
            Regressor { HasIntervals: true } regressor => OfIntervals(regressor, rows),
            _ => null,
        };
        if (figure is null)
            return;
        page.Heading("Calibration").Paragraph("On the diagonal, the model is as sure as it should be.");
        page.Figures([figure]);
    }

    private static Figure OfProbabilities(Classifier model, RowBatch batch)
    {
        int classes = model.Labels.Count;
        int[] chosen = EvenRows.Of(batch.Rows.Count, MaxValues / classes);
        double[] probabilities = new double[classes];
        (double Stated, bool CameTrue) ForecastOf(int row)
        {
            model.Probabilities(batch.Rows[row], probabilities);
            int place = classes == 2 ? 1 : Array.IndexOf(probabilities, probabilities.Max());
            return (probabilities[place], model.Labels[place] == batch.Labels.Span[row]);
        }

        int bins = Math.Clamp(chosen.Length / RowsPerBin, 1, MaxBins);
        IEnumerable<(double, double)> points = chosen.Select(ForecastOf)
            .OrderBy(forecast => forecast.Stated)
            .Index()
            .GroupBy(ranked => (long)ranked.Index * bins / chosen.Length, ranked => ranked.Item)
            .Select(bin => (bin.Average(forecast => forecast.Stated), bin.Average(one => one.CameTrue ? 1.0 : 0)));
        string subject = classes == 2 ? $"The class {model.ClassNames[1]}" : "The likeliest class";
        return new Figure(
            $"{subject}, in bins of equally many rows",
            Charts.AgainstDiagonal("stated probability", "share that came true", points));
    }

    private static Figure? OfIntervals(Regressor model, RowBatch batch)
    {
        double[] actual = batch.Targets.ToArray();
        double Held(double level)
        {
            double[] bounds = model.Bounds(batch.Rows, [-level, level]);
            return actual.Select((y, i) => y >= bounds[2 * i] && y <= bounds[2 * i + 1] ? 1.0 : 0).Average();
        }

        // n held-out rows support no level above n / (n + 1).
        int heldOut = model.Report.Validation?.Rows ?? 0;
        IEnumerable<double> supported = Levels.Where(level => level * (heldOut + 1) < heldOut);
        (double, double)[] points = [.. supported.Select(level => (level, Held(level)))];
        return points.Length == 0
            ? null
            : new("Prediction intervals", Charts.AgainstDiagonal("level", "share of rows held", points));
    }
}
