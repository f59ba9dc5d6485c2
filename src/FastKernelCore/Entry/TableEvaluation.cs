namespace FastKernelCore;

/// <summary>Measures a model on a table that holds its target, as <c>fkc evaluate</c> does on a file.</summary>
/// <remarks>Columns are found by name. Rows without a target are left out, and every other row counts once.</remarks>
public static class TableEvaluation
{
    /// <summary>Accuracy, log loss, AUC and the confusion matrix. Allocates.</summary>
    /// <remarks>A class that the model lacks gets a label above all of <see cref="Classifier.Labels"/>.</remarks>
    /// <exception cref="ArgumentException">A column is absent or of another kind, or no row has a target.</exception>
    /// <exception cref="InvalidOperationException">The model's schema is absent, or names no target.</exception>
    public static ClassificationMetrics Evaluate(this Classifier model, Table table)
    {
        ArgumentNullException.ThrowIfNull(model);
        Dataset data = WithTargets(model, table, targets: 1, model.ClassNames);
        int classes = model.Labels.Count;
        int LabelOf(int place) => place < classes ? model.Labels[place] : model.Labels[^1] + 1 + place - classes;

        var metrics = new ClassificationMetrics();
        ClassAnswers.Of(model, data).AddTo(metrics, LabelOf);
        return metrics;
    }

    /// <summary>The squared, absolute and largest errors, and R². Allocates.</summary>
    /// <inheritdoc cref="Evaluate(Classifier, Table)" path="/exception"/>
    public static RegressionMetrics Evaluate(this Regressor model, Table table)
    {
        ArgumentNullException.ThrowIfNull(model);
        Dataset data = WithTargets(model, table, model.Targets, classNames: null);
        var metrics = new RegressionMetrics(model.Targets);
        metrics.Add(data.Targets.Span, model.Predict(data));
        return metrics;
    }

    private static Dataset WithTargets(Model model, Table table, int targets, IReadOnlyList<string>? classNames)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (model.Schema is null || model.Schema.Targets.Count != targets)
        {
            throw new InvalidOperationException(
                "The model does not name its target. Fit it on a table or a file, or give it a schema that does.");
        }
        if (table.Count == 0)
            throw new ArgumentException("There is no row to evaluate on.", nameof(table));
        return Dataset.ToScore(model.Schema, table, warnings: [], withTargets: true, classNames);
    }
}
