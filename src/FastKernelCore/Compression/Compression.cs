namespace FastKernelCore;

/// <summary>Makes a model faster by giving the same function fewer centers, which may stand anywhere.</summary>
public static class Compression
{
    private const int MinRows = 20;

    /// <summary>
    /// A model of the same kind, in double precision unless it is a default one. Its report's
    /// <see cref="FitReport.Compression"/> has the error.
    /// </summary>
    /// <remarks>
    /// It keeps the features' scaling, the schema and the probabilities, and may change sigma. A polynomial kernel
    /// becomes a Gaussian one, and a projection then loses its residual.
    /// </remarks>
    /// <param name="model">Any classifier, regressor or projection.</param>
    /// <param name="rows">
    /// Raw rows like those that will be scored; they need no targets. Some are held out to measure the error.
    /// </param>
    /// <param name="options">How small, or how close.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// There are under 20 rows, they do not suit the model, or an option is not valid.
    /// </exception>
    /// <exception cref="ArithmeticException">The error cannot be reached; the message says what can.</exception>
    /// <exception cref="InsufficientMemoryException">The search would not fit in memory.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static TModel Compress<TModel>(
        this TModel model, Rows rows, CompressionOptions options, CancellationToken cancellationToken = default)
        where TModel : Model
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        if (options is { Centers: null, MaxError: null })
            throw new ArgumentException("Give a number of centers, or the largest error.", nameof(options));
        Guard.Positive(options.MaxError ?? 1, nameof(options.MaxError));
        TableGuard.Fittable(rows, nameof(rows), model.Schema?.FeatureNames, model.Pipeline.KnowsGaps);
        if (rows.Count < MinRows || rows.Columns != model.Features)
        {
            throw new ArgumentException(
                $"Compressing needs at least {MinRows} rows of {model.Features} features, "
                + $"not {rows.Count} of {rows.Columns}.",
                nameof(rows));
        }
        var shared = new LsSvmOptions
        {
            Centers = options.Centers,
            Seed = options.Seed,
            Threads = options.Threads,
            Progress = options.Progress,
        };
        using var run = new FitRun(shared, cancellationToken);
        Model small = new Distillation(model, rows, run).Compress(options.Centers, options.MaxError);
        run.Report("solving", 1);
        return (TModel)small;
    }
}
