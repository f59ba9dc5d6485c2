using System.Globalization;

namespace FastKernelCore;

/// <summary>
/// Least-squares support vector machines. With no options, a fit reduces a committee to one small expansion.
/// A fit allocates a few centers × centers matrices, and while it tunes, the features of a bounded sample of rows.
/// </summary>
public static class LsSvm
{
    /// <summary>Fits a classifier for any number of classes.</summary>
    /// <param name="rows">Raw features; they are not changed.</param>
    /// <param name="labels">One per row; any integers.</param>
    /// <param name="options">What to hold fixed.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="ArgumentException">
    /// A value is not finite, lengths disagree, there is nothing to learn, or an option is not valid.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">
    /// The fit would not fit in memory; the message says what would.
    /// </exception>
    /// <exception cref="ArithmeticException">
    /// A kernel value overflows, or the system is singular at this cost.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Classifier Classify(
        Rows rows, ReadOnlySpan<int> labels, LsSvmOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        TableGuard.Fittable(rows, columnNames: options?.FeatureNames);
        Guard.Length(labels.Length, rows.Count, nameof(labels));
        return (Classifier)Fit(new RowBatch(rows) { Labels = labels.ToArray() }, options ?? new(), cancellationToken);
    }

    /// <summary>
    /// Fits a classifier for classes given as text. They are labelled 0, 1, 2, …: numbers by value, then the rest in
    /// ordinal order.
    /// </summary>
    /// <inheritdoc cref="Classify(Rows, ReadOnlySpan{int}, LsSvmOptions?, CancellationToken)" path="/exception"/>
    public static Classifier Classify(
        Rows rows, IReadOnlyList<string> labels, LsSvmOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(labels);
        if (labels.Any(label => label is null) || options?.ClassNames is not null)
            throw new ArgumentException("Text labels must not be null, and are their own class names.", nameof(labels));
        string[] names = [.. labels.Distinct().OrderBy(SortValueOf).ThenBy(name => name, StringComparer.Ordinal)];
        Dictionary<string, int> places = names.Index().ToDictionary(name => name.Item, name => name.Index);
        int[] numbers = [.. labels.Select(label => places[label])];
        return Classify(rows, numbers, (options ?? new()) with { ClassNames = names }, cancellationToken);
    }

    /// <summary>Fits a classifier in two passes over a source, in memory that does not grow with its rows.</summary>
    /// <remarks>
    /// The first draws a uniform sample, from which all but the coefficients are learned. The second finds those.
    /// </remarks>
    /// <exception cref="NotSupportedException">
    /// The options ask for the exact method or conjugate gradients, or for a robust loss outside the default fit.
    /// </exception>
    /// <inheritdoc cref="Classify(Rows, ReadOnlySpan{int}, LsSvmOptions?, CancellationToken)" path="/exception"/>
    public static Classifier Classify(
        IRowSource source, LsSvmOptions? options = null, CancellationToken cancellationToken = default) =>
        (Classifier)Fit(source, classify: true, (options ?? new()).Checked(), cancellationToken);

    /// <summary>Fits a regressor for one target or several.</summary>
    /// <remarks>
    /// A target is at most 10¹⁰⁰ in size, and is either constant or varies by at least 10⁻¹⁰⁰.
    /// </remarks>
    /// <param name="rows">Raw features; they are not changed.</param>
    /// <param name="targets">The same number for each row, row after row. All share one sigma and one cost.</param>
    /// <param name="options">What to hold fixed.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <inheritdoc cref="Classify(Rows, ReadOnlySpan{int}, LsSvmOptions?, CancellationToken)" path="/exception"/>
    public static Regressor Regress(
        Rows rows, ReadOnlySpan<double> targets, LsSvmOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        TableGuard.Fittable(rows, columnNames: options?.FeatureNames);
        if (targets.IsEmpty || targets.Length % rows.Count != 0)
        {
            throw new ArgumentException(
                $"There are {targets.Length} targets for {rows.Count} rows; each row needs the same number.",
                nameof(targets));
        }
        Guard.Finite(targets, targets.Length / rows.Count, nameof(targets));
        return (Regressor)Fit(new RowBatch(rows) { Targets = targets.ToArray() }, options ?? new(), cancellationToken);
    }

    /// <summary>Fits a regressor in two passes over a source, in memory that does not grow with its rows.</summary>
    /// <inheritdoc cref="Classify(IRowSource, LsSvmOptions?, CancellationToken)" path="/remarks|/exception"/>
    public static Regressor Regress(
        IRowSource source, LsSvmOptions? options = null, CancellationToken cancellationToken = default) =>
        (Regressor)Fit(source, classify: false, (options ?? new()).Checked(), cancellationToken);

    /// <summary>A label's number; infinity for a word, so that words come last.</summary>
    private static double SortValueOf(string label)
    {
        bool isNumber = double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : double.PositiveInfinity;
    }

    private static Model Fit(RowBatch data, LsSvmOptions options, CancellationToken cancellation)
    {
        if (!options.Weights.IsEmpty)
            Guard.Length(options.Weights.Length, data.Rows.Count, nameof(options.Weights));
        if (!options.Groups.IsEmpty)
            Guard.Length(options.Groups.Length, data.Rows.Count, nameof(options.Groups));
        Guard.Weights(options.Weights.Span);
        data = data with { Weights = options.Weights, Groups = options.Groups };
        return options.Checked().UsesCommittee
            ? DefaultFit.Fit(data, options, cancellation)
            : LsSvmPipeline.Fit(data, options, cancellation);
    }

    private static Model Fit(IRowSource source, bool classify, LsSvmOptions options, CancellationToken cancellation) =>
        options.UsesCommittee
            ? StreamedFit.Fit(source, schema: null, share: null, classify, options, cancellation)!.Value.Model
            : LsSvmPipeline.Fit(source, classify, options, cancellation);
}
