using System.Globalization;
using Microsoft.ML;

namespace FastKernelCore.MLNet;

/// <summary>The fits behind the trainers.</summary>
internal static class KernelFits
{
    public static Trained FitVectors(IDataView data, Columns columns, LsSvmOptions options)
    {
        RowBatch rows = TableReader.Read(data, columns);
        if (!rows.Weights.IsEmpty)
            options = options with { Weights = rows.Weights };
        if (columns.Task == KernelTask.Regression)
            return new(LsSvm.Regress(rows.Rows, rows.Targets.Span, options), ClassWeights: []);
        Classifier model = LsSvm.Classify(rows.Rows, rows.Labels.Span, options);
        return new(model, ClassWeights(rows with { Weights = options.Weights }, columns, options));
    }

    public static Trained FitTyped(IDataView data, Columns columns, TableFitOptions options)
    {
        (Table features, LabelReader labels) = TableReader.ReadTyped(data, columns);
        List<TableColumn> all = [.. features.Columns, TableColumn.Numbers(columns.Label!, labels.Labels)];
        if (columns.Weights is not null)
            all.Add(TableColumn.Numbers(columns.Weights, labels.Weights));
        IEnumerable<string> keys = columns.Typed.Except(options.Ignore)
            .Where(name => TypedSteps.IsKey(data.Schema[name]) && name != options.Groups && name != options.Time);
        options = options with { Weights = columns.Weights, Categorical = [.. options.Categorical.Union(keys)] };
        if (columns.Task == KernelTask.Regression)
            return new(new Table(all).Regress(columns.Label!, options), ClassWeights: []);

        // The table's classes are the labels' numbers, since two keys' values may be spellings of one word.
        string[] names =
            columns.Task == KernelTask.Binary ? ["False", "True"] : KeyTable.Names(data.Schema[columns.Label!]);
        LsSvmOptions byLabel = options.Resolve(names);
        Dictionary<string, double>? byNumber = byLabel.ClassWeights?
            .ToDictionary(entry => entry.Key.ToString(CultureInfo.InvariantCulture), entry => entry.Value);
        Classifier model = new Table(all).Classify(columns.Label!, options with { ClassWeights = byNumber });

        // The class weights follow from labels and weights alone, so one column of zeros stands in for the features.
        RowBatch answers = labels.BatchOf(new Matrix(features.Count, 1).AsRows());
        return new(WithKeys(model, names), ClassWeights(answers, columns, byLabel));
    }

    private static Classifier WithKeys(Classifier model, string[] names)
    {
        int[] labels = [.. model.ClassNames.Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
        string[] own = [.. labels.Select(label => names[label])];
        return new Classifier(model.Pipeline, model.Coding, labels, own, model.Report)
            .Copy<Classifier>(model.Schema, safeguards: model.Safeguards);
    }

    /// <summary>As the fit found them. Two classes need none, since their score has the weights already.</summary>
    private static double[] ClassWeights(RowBatch rows, Columns columns, LsSvmOptions options)
    {
        if (columns.Task != KernelTask.Multiclass)
            return [];
        SortedDictionary<int, double> totals = [];
        TargetEncoding.Tally(rows, totals, CancellationToken.None);
        return TargetEncoding.Of(rows, totals, options with { Coding = Coding.OneVersusRest }).ClassWeights;
    }
}
