namespace FastKernelCore.Cli;

/// <summary>How much accuracy, or R², a model loses when one column's values are shuffled among the rows.</summary>
internal static class Importance
{
    public const int MaxColumns = 200;
    private const int MaxRows = 3000, MaxValues = 2_000_000;

    /// <summary>
    /// The largest loss first. Of very many columns, only those with the tallest curves, or else the first.
    /// </summary>
    public static (SourceColumn Column, double Loss)[] Of(Model model, RowBatch batch)
    {
        int width = model.Features;
        int[] chosen = EvenRows.Of(batch.Rows.Count, Math.Clamp(MaxValues / width, 100, MaxRows));
        int[] donors = [.. chosen];
        new Random(0).Shuffle(donors);
        double[] values = [.. chosen.SelectMany(row => batch.Rows[row].ToArray())];
        Func<Rows, double> quality = QualityOn(model, batch, chosen);
        double WithShuffled(SourceColumn column)
        {
            Fill(column, donors);
            double result = quality(new Rows(values, width));
            Fill(column, chosen);
            return result;
        }

        void Fill(SourceColumn column, int[] sources)
        {
            for (int i = 0; i < sources.Length; i++)
            {
                batch.Rows[sources[i]].Slice(column.FirstFeature, column.Features)
                    .CopyTo(values.AsSpan(i * width + column.FirstFeature));
            }
        }

        double unshuffled = quality(new Rows(values, width));
        Dictionary<int, double> heights =
            model.GetCurves().ToDictionary(curve => curve.Feature, curve => curve.Outputs.Max() - curve.Outputs.Min());
        double HeightOf(SourceColumn column) =>
            Enumerable.Range(column.FirstFeature, column.Features).Sum(heights.GetValueOrDefault);

        IEnumerable<SourceColumn> tried = SourceColumn.AllOf(model).OrderByDescending(HeightOf).Take(MaxColumns);
        var losses = tried.Select(column => (Column: column, Loss: unshuffled - WithShuffled(column)));
        return [.. losses.OrderByDescending(entry => entry.Loss)];
    }

    private static Func<Rows, double> QualityOn(Model model, RowBatch batch, int[] chosen)
    {
        if (model is Classifier classifier)
        {
            int[] labels = [.. chosen.Select(row => batch.Labels.Span[row])];
            return rows => ClassificationMetrics.Of(classifier, rows, labels).Accuracy;
        }
        var regressor = (Regressor)model;
        var actual = new Rows(batch.Targets, regressor.Targets);
        double[] targets = [.. chosen.SelectMany(row => actual[row].ToArray())];
        return rows => RegressionMetrics.Of(regressor, rows, targets).RSquared ?? 0;
    }
}
