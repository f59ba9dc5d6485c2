namespace FastKernelCore.Cli;

/// <summary>One column of the data: its name, and the features that it is encoded as.</summary>
internal sealed record SourceColumn(string Name, int FirstFeature, int Features, bool IsText);

/// <summary>How much accuracy, or R², a model loses when one column's values are shuffled among the rows.</summary>
internal static class Importance
{
    public const int MostColumns = 200;
    private const int MostRows = 3000, MostValues = 2_000_000;

    public static SourceColumn[] ColumnsOf(Model model)
    {
        if (model.Schema is not { } schema)
            return [.. Enumerable.Range(0, model.Features).Select(j => new SourceColumn($"feature {j + 1}", j, 1, false))];
        List<SourceColumn> columns = [];
        int first = 0;
        foreach (SchemaColumn column in schema.Columns.Where(column => column.Features > 0))
        {
            columns.Add(new(column.Name, first, column.Features, column.Role == SchemaRole.Text));
            first += column.Features;
        }
        return [.. columns];
    }

    /// <summary>The largest loss first. Of very many columns, only those with the tallest curves, or else the first.</summary>
    public static (SourceColumn Column, double Loss)[] Of(Model model, RowBatch batch)
    {
        int width = model.Features;
        int[] chosen = EvenRows.Of(batch.Rows.Count, Math.Clamp(MostValues / width, 100, MostRows)), donors = [.. chosen];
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

        double whole = quality(new Rows(values, width));
        var heights = model.GetCurves().ToDictionary(curve => curve.Feature, curve => curve.Outputs.Max() - curve.Outputs.Min());
        return [.. ColumnsOf(model)
            .OrderByDescending(column => Enumerable.Range(column.FirstFeature, column.Features).Sum(heights.GetValueOrDefault))
            .Take(MostColumns)
            .Select(column => (Column: column, Loss: whole - WithShuffled(column)))
            .OrderByDescending(own => own.Loss)];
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
