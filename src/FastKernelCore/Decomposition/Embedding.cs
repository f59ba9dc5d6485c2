namespace FastKernelCore;

/// <summary>
/// Ways to judge the features that a projection gives. Each allocates, and uses every core unless told otherwise.
/// </summary>
public static class Embedding
{
    /// <summary>
    /// min over A of ‖reference − approximate · A‖ / ‖reference‖, in the Frobenius norm: Kingravi's error
    /// after alignment, made relative. It is 0 if the approximate features span the reference, and 1 if they hold
    /// nothing of it.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The row counts differ or are 0, a value is not finite, or the reference is all 0.
    /// </exception>
    public static double AlignmentError(Rows reference, Rows approximate)
    {
        TableGuard.Fittable(reference, nameof(reference));
        TableGuard.Fittable(approximate, nameof(approximate));
        if (approximate.Count != reference.Count)
        {
            throw new ArgumentException(
                $"The embeddings have {reference.Count} and {approximate.Count} rows.", nameof(approximate));
        }
        Matrix residual = Matrix.Copy(View(reference));
        double whole = Vectors.Dot<double>(residual.Values, residual.Values);
        Guard.NoOverflow<double>([whole]);
        if (whole == 0)
        {
            throw new ArgumentException(
                "The reference is all 0, so no error relative to it exists.", nameof(reference));
        }
        Workers workers = Workers.Create(0);
        Matrix alignment = LeastSquares(View(approximate), residual, workers);
        Dense.Multiply(View(approximate), alignment, residual, Update.Subtract, workers);
        return Math.Sqrt(Vectors.Dot<double>(residual.Values, residual.Values) / whole);
    }

    /// <summary>
    /// For each test row, the commonest label of its nearest training rows. A tie goes to the label of the nearer row.
    /// </summary>
    /// <param name="train">The training rows.</param>
    /// <param name="labels">One per training row.</param>
    /// <param name="test">The rows to label.</param>
    /// <param name="neighbors">How many rows vote: from 1 to the number of training rows.</param>
    /// <param name="threads">The most threads to use; 0 for every core.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">There is no row, a size is wrong, or a value is not finite.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static int[] ClassifyByNeighbors(
        Rows train, ReadOnlySpan<int> labels, Rows test, int neighbors = 1, int threads = 0,
        CancellationToken cancellationToken = default)
    {
        Check(train, labels, test);
        ArgumentOutOfRangeException.ThrowIfLessThan(neighbors, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(neighbors, train.Count);
        int[] known = labels.ToArray(), predicted = new int[test.Count];
        new NearestCenters(train).ForEach(test, Workers.Create(threads, cancellationToken), (row, distances) =>
        {
            int[] votes = new int[neighbors];
            for (int i = 0; i < neighbors; i++)
            {
                int nearest = NearestCenters.IndexOfMin(distances);
                votes[i] = known[nearest];
                distances[nearest] = double.PositiveInfinity;
            }
            predicted[row] = votes.MaxBy(label => votes.AsSpan().Count(label));
        });
        return predicted;
    }

    /// <summary>
    /// For each test row, the label whose least-squares linear fit, with an intercept, to its 0/1 indicator is largest.
    /// </summary>
    /// <inheritdoc cref="ClassifyByNeighbors" path="/*[not(self::summary) and not(@name='neighbors')]"/>
    public static int[] ClassifyLinearly(
        Rows train, ReadOnlySpan<int> labels, Rows test, int threads = 0, CancellationToken cancellationToken = default)
    {
        Check(train, labels, test);
        Workers workers = Workers.Create(threads, cancellationToken);
        int[] classes = [.. labels.ToArray().Distinct().Order()];
        var indicators = new Matrix(train.Count, classes.Length);
        for (int i = 0; i < train.Count; i++)
            indicators[i, Array.BinarySearch(classes, labels[i])] = 1;

        // On centred features the intercepts are the classes' shares.
        Scaler centring = Scaler.Shift(Vectors.ColumnMeans(train));
        Matrix weights = LeastSquares(View(centring.Apply(train)), indicators, workers);
        Matrix scores = Dense.Multiply(View(centring.Apply(test)), weights, workers);
        double[] shares = Vectors.ColumnMeans(indicators.AsRows());
        for (int i = 0; i < test.Count; i++)
            Vectors.AddScaled<double>(scores.Row(i), 1, shares);
        Guard.NoOverflow<double>(scores.Values);
        return [.. Enumerable.Range(0, test.Count).Select(i => classes[Vectors.IndexOfMax(scores.Row(i))])];
    }

    private static void Check(Rows train, ReadOnlySpan<int> labels, Rows test)
    {
        TableGuard.Fittable(train, nameof(train));
        TableGuard.Fittable(test, nameof(test));
        Guard.Length(labels.Length, train.Count, nameof(labels));
        if (test.Columns != train.Columns)
        {
            throw new ArgumentException(
                $"The test rows have {test.Columns} columns, but the training rows {train.Columns}.", nameof(test));
        }
    }

    private static MatrixSpan<double> View(Rows rows) => new(rows.Values.Span, rows.Count, rows.Columns);

    /// <summary>
    /// An A that minimises ‖targets − features · A‖. Columns count alike whatever their scale, and may be
    /// dependent.
    /// </summary>
    private static Matrix LeastSquares(MatrixSpan<double> features, Matrix targets, Workers workers)
    {
        Matrix gram = Dense.Multiply(features.Transposed, features, workers);
        Matrix whitening = Axes.Whitening(gram, noise: 16 * Eigenpairs.Rounding * gram.Rows, workers);
        Matrix products = Dense.Multiply(features.Transposed, targets, workers);
        return Dense.Multiply(whitening, Dense.Multiply(whitening.Transposed, products, workers), workers);
    }
}
