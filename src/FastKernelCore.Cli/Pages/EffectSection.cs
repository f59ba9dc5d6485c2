using static FastKernelCore.Cli.Page;

namespace FastKernelCore.Cli;

/// <summary>The part of a model's page that shows each important column's effect against its value or level.</summary>
internal static class EffectSection
{
    private const int MaxColumns = 12, MaxRows = 600, MaxClasses = 6, MaxTargets = 4, MaxLevels = 12;

    /// <summary>This share at each end is not drawn: one far value would squeeze all others together.</summary>
    private const double TailShare = 0.005;

    /// <param name="page">The page.</param>
    /// <param name="model">A classifier or a regressor.</param>
    /// <param name="batch">The rows to draw.</param>
    /// <param name="ranked">Its columns, the most important first.</param>
    public static void Add(Page page, Model model, RowBatch batch, IEnumerable<SourceColumn> ranked)
    {
        if (model is Classifier { WhyNoEffects: not null })
            return;
        Rows rows = batch.Rows.Gather(EvenRows.Of(batch.Rows.Count, MaxRows));
        SourceColumn[] columns = [.. ranked.Take(MaxColumns)];
        void Draw(params int[] subjects)
        {
            Matrix[] effects = Array.ConvertAll(subjects, subject => EffectsOf(model, rows, columns, subject));
            List<Figure> figures = [];
            foreach ((int place, SourceColumn column) in columns.Index())
            {
                double[] EffectsOfColumn(Matrix all) => [.. Enumerable.Range(0, rows.Count).Select(i => all[i, place])];
                double[][] series = Array.ConvertAll(effects, EffectsOfColumn);
                if (series.Any(ofSubject => ofSubject.Any(effect => effect != 0)))
                    figures.Add(FigureOf(column, rows, series));
            }
            page.Figures(figures, FigureSize.Medium);
        }

        page.Heading("Effects").Paragraph(
            $"How far each column moves {Quantity(model)} from that of a typical row. Each picture has its own scale. "
            + "An effect is what the model does with a column, and need not be a cause.");
        if (model is Classifier { Labels.Count: > 2 } classifier)
        {
            int[] places = LargestClasses(classifier, batch);
            page.Paragraph(places.Length < classifier.Labels.Count
                ? $"The mean effects on the {places.Length} largest classes:"
                : "The mean effects on each class:");
            page.Legend(places.Select(place => classifier.ClassNames[place]));
            Draw(places);
            return;
        }

        page.Paragraph("Grey dots are rows, and blue is their mean. They spread where columns act together.");
        if (model is not Regressor { Targets: > 1 } regressor)
        {
            Draw(model is Classifier ? 1 : 0);
            return;
        }
        foreach ((int target, string name) in ModelFacts.TargetNames(regressor).Take(MaxTargets).Index())
        {
            page.Paragraph($"On {name}:");
            Draw(target);
        }
    }

    private static string Quantity(Model model) => model switch
    {
        Regressor { Response.IsLog: true } => "the log of the prediction",
        Classifier { HasProbabilities: false, ClassNames: [_, string second] } => $"the score of the class {second}",
        Classifier { HasProbabilities: false } => "a class's decision value",
        Classifier { ClassNames: [_, string second] } => $"the log odds of the class {second}",
        Classifier => "a class's logit",
        _ => "the prediction",
    };

    private static int[] LargestClasses(Classifier model, RowBatch batch) =>
    [
        .. Enumerable.Range(0, model.Labels.Count)
            .OrderByDescending(place => batch.Labels.Span.Count(model.Labels[place]))
            .Take(MaxClasses)
            .Order(),
    ];

    /// <summary>Rows × the columns that are shown.</summary>
    private static Matrix EffectsOf(Model model, Rows rows, SourceColumn[] columns, int subject)
    {
        var shown = new Matrix(rows.Count, columns.Length);
        double[] effects = new double[model.Inputs];
        for (int i = 0; i < rows.Count; i++)
        {
            model.ExplainRow(rows[i], subject, effects);
            for (int place = 0; place < columns.Length; place++)
                shown[i, place] = effects[columns[place].Input];
        }
        return shown;
    }

    private static Figure FigureOf(SourceColumn column, Rows rows, double[][] effects)
    {
        double[] values = [.. Enumerable.Range(0, rows.Count).Select(i => column.ValueIn(rows[i]))];
        return column.Levels.Count > 0 ? OfLevels(column, values, effects) : OfNumbers(column, values, effects);
    }

    private static Figure OfNumbers(SourceColumn column, double[] values, double[][] effects)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        int tail = (int)(TailShare * sorted.Length);
        bool IsShown(double value) => double.IsNaN(value) || (value >= sorted[tail] && value <= sorted[^(tail + 1)]);

        (double, double)[][] series =
            Array.ConvertAll(effects, own => values.Zip(own).Where(point => IsShown(point.First)).ToArray());
        return new(column.Name, EffectCharts.OfNumbers(series, column.IsTime));
    }

    private static Figure OfLevels(SourceColumn column, double[] values, double[][] effects)
    {
        int[] codes = Array.ConvertAll(values, value => double.IsNaN(value) ? column.Levels.Count : (int)value);
        string NameOf(int code) => code < 0 ? "(other)" : column.Levels.ElementAtOrDefault(code) ?? "(gap)";

        IGrouping<int, int>[] all = [.. Enumerable.Range(0, codes.Length).GroupBy(i => codes[i])];
        IGrouping<int, int>[] shown =
        [
            .. all.OrderByDescending(level => (level.Key == column.Levels.Count, level.Count()))
                .Take(MaxLevels)
                .OrderBy(level => level.Average(i => effects[0][i])),
        ];
        double[][][] series =
            Array.ConvertAll(effects, own => Array.ConvertAll(shown, level => level.Select(i => own[i]).ToArray()));
        string note = shown.Length < all.Length ? $" (the commonest of {Count(column.Levels.Count)} categories)" : "";
        return new(column.Name + note, EffectCharts.OfLevels([.. shown.Select(level => NameOf(level.Key))], series));
    }
}
