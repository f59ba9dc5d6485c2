namespace FastKernelCore;

/// <summary>The front door: a table and a target's name go in, and a model comes out that knows its columns.</summary>
/// <remarks>
/// Rows without a target are dropped, and ids and free text are left out; the report's warnings say so.
/// </remarks>
public static class TableFit
{
    /// <summary>
    /// Fits a <see cref="Classifier"/> for text or a few whole numbers, and a <see cref="Regressor"/> otherwise.
    /// </summary>
    /// <param name="table">Every other column is a feature, unless the options name it.</param>
    /// <param name="target">The name of the column to predict.</param>
    /// <param name="options">What to do otherwise than by default.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="ArgumentException">
    /// A column is unknown or does not suit its use, or there is nothing to learn.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The fit would not fit in memory.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Model Fit(
        this Table table, string target, TableFitOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Fit(table, [target], classify: null, options, cancellationToken);

    /// <summary>Fits a classifier, whose classes are the target's values.</summary>
    /// <inheritdoc cref="Fit(Table, string, TableFitOptions?, CancellationToken)"/>
    public static Classifier Classify(
        this Table table, string target, TableFitOptions? options = null,
        CancellationToken cancellationToken = default) =>
        (Classifier)Fit(table, [target], classify: true, options, cancellationToken);

    /// <summary>Fits a regressor for a column of numbers.</summary>
    /// <inheritdoc cref="Fit(Table, string, TableFitOptions?, CancellationToken)"/>
    public static Regressor Regress(
        this Table table, string target, TableFitOptions? options = null,
        CancellationToken cancellationToken = default) =>
        (Regressor)Fit(table, [target], classify: false, options, cancellationToken);

    /// <summary>Fits one regressor for several columns of numbers. Its predictions are in the table's order.</summary>
    /// <inheritdoc cref="Fit(Table, string, TableFitOptions?, CancellationToken)" path="/exception"/>
    public static Regressor Regress(
        this Table table, IReadOnlyList<string> targets, TableFitOptions? options = null,
        CancellationToken cancellationToken = default) =>
        (Regressor)Fit(table, targets, classify: false, options, cancellationToken);

    /// <summary>The same as <c>Fit</c>, on threads of its own, so that it takes none from the thread pool.</summary>
    /// <inheritdoc cref="Fit(Table, string, TableFitOptions?, CancellationToken)"/>
    public static Task<Model> FitAsync(
        this Table table, string target, TableFitOptions? options = null,
        CancellationToken cancellationToken = default) =>
        OnOwnThread(() => table.Fit(target, options, cancellationToken), cancellationToken);

    /// <summary>The same as <c>Classify</c>, on threads of its own.</summary>
    /// <inheritdoc cref="Fit(Table, string, TableFitOptions?, CancellationToken)"/>
    public static Task<Classifier> ClassifyAsync(
        this Table table, string target, TableFitOptions? options = null,
        CancellationToken cancellationToken = default) =>
        OnOwnThread(() => table.Classify(target, options, cancellationToken), cancellationToken);

    /// <summary>The same as <c>Regress</c>, on threads of its own.</summary>
    /// <inheritdoc cref="Fit(Table, string, TableFitOptions?, CancellationToken)"/>
    public static Task<Regressor> RegressAsync(
        this Table table, string target, TableFitOptions? options = null,
        CancellationToken cancellationToken = default) =>
        OnOwnThread(() => table.Regress(target, options, cancellationToken), cancellationToken);

    private static Task<T> OnOwnThread<T>(Func<T> fit, CancellationToken cancellation) => Task.Factory.StartNew(
        fit, cancellation, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    private static Model Fit(
        Table table, IReadOnlyList<string> targets, bool? classify, TableFitOptions? options,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(targets);
        if (targets.Count == 0 || targets.Any(string.IsNullOrEmpty))
            throw new ArgumentException("The name of a target is needed.", nameof(targets));
        options ??= new();
        if (options.Loss.HasLogLink())
            classify ??= false;

        List<string> warnings = [];
        Dataset data = Dataset.ToFit(
            table, targets, classify, options.Weights, options.Groups, options.Ignore, options.Categorical, warnings,
            keep: options.Time);
        LsSvmOptions resolved = options.Resolve(data.ClassNames);
        Model model = classify is null
            ? TaskCheck.FitGuessed(data, resolved, cancellation)
            : DefaultFit.Fit(data, resolved, cancellation);
        IEnumerable<ModelWarning> ofData = warnings.Select(warning => new ModelWarning(WarningKind.Data, warning));
        return model.Copy<Model>(report: model.Report with { Warnings = [.. ofData, .. model.Report.Warnings] });
    }
}
