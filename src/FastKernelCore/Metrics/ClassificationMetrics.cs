using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>
/// Accuracy, the confusion matrix and the area under the ROC curve, of rows that are added at once or in batches.
/// </summary>
/// <remarks>Not safe for concurrent use. Adding allocates; scores for the AUC are kept, at 8 bytes a row.</remarks>
public sealed class ClassificationMetrics
{
    private readonly Dictionary<(int Actual, int Predicted), long> _counts = [];
    private readonly Dictionary<int, List<double>> _scores = [];
    private readonly SortedSet<int> _labels = [];
    private long _correct, _rowsWithProbability;
    private double _logLossSum;

    /// <summary>The number of rows so far.</summary>
    public long Rows { get; private set; }

    /// <summary>A new list of every label met so far, actual or predicted, ascending.</summary>
    public IReadOnlyList<int> Labels => [.. _labels];

    /// <summary>The share of rows that were predicted right, from 0 to 1. Allocates nothing.</summary>
    /// <exception cref="InvalidOperationException">No row was added.</exception>
    public double Accuracy =>
        Rows > 0 ? (double)_correct / Rows : throw new InvalidOperationException("No row was added.");

    /// <summary>
    /// The mean of −ln(the probability given to the true class), each at least 10⁻¹⁵. Null unless all rows came
    /// from a model with probabilities, by way of <c>Of</c>.
    /// </summary>
    public double? LogLoss => Rows > 0 && _rowsWithProbability == Rows ? _logLossSum / Rows : null;

    /// <summary>The metrics of <paramref name="model"/> on rows with known labels.</summary>
    /// <exception cref="ArgumentException">
    /// There is no row, the rows do not suit the model, or a length is wrong.
    /// </exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on a row.</exception>
    public static ClassificationMetrics Of(Classifier model, Rows rows, ReadOnlySpan<int> labels)
    {
        ArgumentNullException.ThrowIfNull(model);
        TableGuard.Fittable(rows, nameof(rows), model.Schema?.FeatureNames, model.Pipeline.KnowsGaps);
        Guard.Length(labels.Length, rows.Count, nameof(labels));
        var metrics = new ClassificationMetrics();
        metrics._labels.UnionWith(model.Labels);
        double[] scores = [];
        if (model.Labels.Count == 2)
        {
            double[] both = new double[Guard.ArrayLength(rows.Count, 2)];
            model.Scores(rows, both);
            scores = [.. both.Where((_, i) => i % 2 == 1)];
        }
        metrics.Add(labels, model.Predict(rows), scores);
        if (!model.HasProbabilities)
            return metrics;
        int[] known = [.. model.Labels];
        double[] probabilities = new double[known.Length], ofTruth = new double[rows.Count];
        for (int i = 0; i < rows.Count; i++)
        {
            model.Probabilities(rows[i], probabilities);
            int place = Array.BinarySearch(known, labels[i]);
            ofTruth[i] = place >= 0 ? probabilities[place] : 0;
        }
        metrics.AddProbabilities(ofTruth);
        return metrics;
    }

    /// <summary>
    /// The same for labels that are given as text. A name that the model lacks counts as a class of its own.
    /// </summary>
    /// <inheritdoc cref="Of(Classifier, FastKernelCore.Rows, ReadOnlySpan{int})" path="/exception"/>
    public static ClassificationMetrics Of(Classifier model, Rows rows, IReadOnlyList<string> labels)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(labels);
        Dictionary<string, int> known = [];
        foreach ((string name, int label) in model.ClassNames.Zip(model.Labels))
            known.TryAdd(name, label);
        int lastLabel = model.Labels[^1];
        foreach (string name in labels)
        {
            if (known.TryAdd(name, lastLabel + 1))
                lastLabel++;
        }
        return Of(model, rows, [.. labels.Select(name => known[name])]);
    }

    /// <summary>Adds rows. If it throws, none was added.</summary>
    /// <param name="actual">Each row's true label.</param>
    /// <param name="predicted">Each row's predicted label.</param>
    /// <param name="scores">For <see cref="Auc"/>: each row's score for the larger of two labels. May be empty.</param>
    /// <exception cref="ArgumentException">The lengths differ, or a score is not finite.</exception>
    public void Add(ReadOnlySpan<int> actual, ReadOnlySpan<int> predicted, ReadOnlySpan<double> scores = default)
    {
        Guard.Length(predicted.Length, actual.Length, nameof(predicted));
        if (!scores.IsEmpty)
            Guard.Length(scores.Length, actual.Length, nameof(scores));
        Guard.Finite(scores, 1, nameof(scores), Rows);
        for (int i = 0; i < actual.Length; i++)
        {
            ref long count = ref CollectionsMarshal.GetValueRefOrAddDefault(_counts, (actual[i], predicted[i]), out _);
            if (count == 0)
                _labels.UnionWith([actual[i], predicted[i]]);
            count++;
            if (actual[i] == predicted[i])
                _correct++;
            if (scores.IsEmpty)
                continue;
            ref List<double>? ofClass = ref CollectionsMarshal.GetValueRefOrAddDefault(_scores, actual[i], out _);
            ofClass ??= [];
            ofClass.Add(scores[i]);
        }
        Rows += actual.Length;
    }

    /// <summary>
    /// For <see cref="LogLoss"/>: adds the probability that each row's true class was given. If it throws, none was
    /// added.
    /// </summary>
    /// <exception cref="ArgumentException">A value is not from 0 to 1.</exception>
    internal void AddProbabilities(ReadOnlySpan<double> ofTrueClass)
    {
        double sum = 0;
        foreach (double probability in ofTrueClass)
        {
            if (probability is not (>= 0 and <= 1))
            {
                throw new ArgumentException(
                    $"A probability is from 0 to 1, not {Guard.Text(probability)}.", nameof(ofTrueClass));
            }
            sum -= Math.Log(Math.Max(probability, 1e-15));
        }
        _logLossSum += sum;
        _rowsWithProbability += ofTrueClass.Length;
    }

    /// <summary>
    /// One cell of the confusion matrix: the rows of one label that were predicted as another. Allocates nothing.
    /// </summary>
    public long Confusion(int actual, int predicted) => _counts.GetValueOrDefault((actual, predicted));

    /// <summary>
    /// The area under the ROC curve: the chance that a row of the larger label scores above one of the smaller, with a
    /// tie counting a half. Sorts the scores.
    /// </summary>
    /// <returns>
    /// <see langword="null"/> unless there are two labels, both have rows, and every row has a score.
    /// </returns>
    public double? Auc()
    {
        if (_labels.Count != 2 || _scores.Count != 2)
            return null;
        List<double> lower = _scores[_labels.Min], upper = _scores[_labels.Max];
        if ((long)lower.Count + upper.Count != Rows)
            return null;
        lower.Sort();
        upper.Sort();
        long halves = 0;
        int below = 0, notAbove = 0;
        foreach (double score in upper)
        {
            while (below < lower.Count && lower[below] < score)
                below++;
            while (notAbove < lower.Count && lower[notAbove] <= score)
                notAbove++;
            halves += (long)below + notAbove;
        }
        return halves / (2.0 * lower.Count * upper.Count);
    }
}
