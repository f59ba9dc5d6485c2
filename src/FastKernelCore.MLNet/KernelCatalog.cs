using FastKernelCore;
using FastKernelCore.MLNet;

namespace Microsoft.ML;

/// <summary>Adds LS-SVMs and kernel PCA to the catalogs of <see cref="MLContext"/>.</summary>
/// <remarks>
/// A fit reads all rows into memory, and leaves out those without a label, or with a weight that is NaN or negative.
/// Its seed is that of its options. In one vector of features, NaN or an infinity stops a fit, and is scored as NaN.
/// </remarks>
public static class KernelCatalog
{
    /// <summary>
    /// Adds Score and PredictedLabel, and Probability if the fit tunes or learns, as it does by default.
    /// </summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="labelColumnName">A column of Booleans.</param>
    /// <param name="featureColumnName">A column of float vectors of a known size.</param>
    /// <param name="exampleWeightColumnName">A column of floats, if the rows have weights.</param>
    /// <param name="options">What to hold fixed. False and true are the labels 0 and 1.</param>
    public static KernelEstimator<Classifier> LsSvm(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog, string labelColumnName = "Label",
        string featureColumnName = "Features", string? exampleWeightColumnName = null, LsSvmOptions? options = null) =>
        new(
            new(KernelTask.Binary, featureColumnName, labelColumnName, exampleWeightColumnName)
            {
                Calibrated = options?.IsSureToSearch ?? true,
            },
            (data, columns) => KernelFits.FitVectors(data, columns, options ?? new()));

    /// <summary>
    /// Adds PredictedLabel, a key, and Score: each key's probability, or its score if the fit tunes nothing.
    /// </summary>
    /// <remarks>Score includes any class weights, and PredictedLabel is the key with the largest.</remarks>
    /// <param name="catalog">The catalog.</param>
    /// <param name="labelColumnName">A column of keys, as MapValueToKey gives.</param>
    /// <param name="featureColumnName">A column of float vectors of a known size.</param>
    /// <param name="exampleWeightColumnName">A column of floats, if the rows have weights.</param>
    /// <param name="options">What to hold fixed. The keys are the labels 0, 1, 2, ….</param>
    public static KernelEstimator<Classifier> LsSvm(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog, string labelColumnName = "Label",
        string featureColumnName = "Features", string? exampleWeightColumnName = null, LsSvmOptions? options = null) =>
        new(new(KernelTask.Multiclass, featureColumnName, labelColumnName, exampleWeightColumnName),
            (data, columns) => KernelFits.FitVectors(data, columns, options ?? new()));

    /// <summary>Adds Score, the prediction.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="labelColumnName">A column of floats.</param>
    /// <param name="featureColumnName">A column of float vectors of a known size.</param>
    /// <param name="exampleWeightColumnName">A column of floats, if the rows have weights.</param>
    /// <param name="options">What to hold fixed.</param>
    public static KernelEstimator<Regressor> LsSvm(
        this RegressionCatalog.RegressionTrainers catalog, string labelColumnName = "Label",
        string featureColumnName = "Features", string? exampleWeightColumnName = null, LsSvmOptions? options = null) =>
        new(new(KernelTask.Regression, featureColumnName, labelColumnName, exampleWeightColumnName),
            (data, columns) => KernelFits.FitVectors(data, columns, options ?? new()));

    /// <summary>Fits on typed columns, and adds Score, Probability and PredictedLabel.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="labelColumnName">A column of Booleans. The classes are named False and True.</param>
    /// <param name="featureColumnNames">Columns of text, keys, numbers, Booleans or vectors, with any gaps.</param>
    /// <param name="exampleWeightColumnName">A column of floats, if the rows have weights.</param>
    /// <param name="options">Those of the default fit. A column that they name must be among the features.</param>
    public static KernelEstimator<Classifier> LsSvm(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog, string labelColumnName,
        IReadOnlyList<string> featureColumnNames, string? exampleWeightColumnName = null,
        TableFitOptions? options = null) =>
        Typed<Classifier>(KernelTask.Binary, labelColumnName, featureColumnNames, exampleWeightColumnName, options);

    /// <summary>Fits on typed columns, and adds Score, each key's weighted probability, and PredictedLabel.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="labelColumnName">A column of keys. The classes are named by the keys' values.</param>
    /// <param name="featureColumnNames">Columns of text, keys, numbers, Booleans or vectors, with any gaps.</param>
    /// <param name="exampleWeightColumnName">A column of floats, if the rows have weights.</param>
    /// <param name="options">Those of the default fit. A column that they name must be among the features.</param>
    public static KernelEstimator<Classifier> LsSvm(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog, string labelColumnName,
        IReadOnlyList<string> featureColumnNames, string? exampleWeightColumnName = null,
        TableFitOptions? options = null) =>
        Typed<Classifier>(KernelTask.Multiclass, labelColumnName, featureColumnNames, exampleWeightColumnName, options);

    /// <summary>Fits on typed columns, and adds Score, the prediction.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="labelColumnName">A column of floats.</param>
    /// <param name="featureColumnNames">Columns of text, keys, numbers, Booleans or vectors, with any gaps.</param>
    /// <param name="exampleWeightColumnName">A column of floats, if the rows have weights.</param>
    /// <param name="options">Those of the default fit. A column that they name must be among the features.</param>
    public static KernelEstimator<Regressor> LsSvm(
        this RegressionCatalog.RegressionTrainers catalog, string labelColumnName,
        IReadOnlyList<string> featureColumnNames, string? exampleWeightColumnName = null,
        TableFitOptions? options = null) =>
        Typed<Regressor>(KernelTask.Regression, labelColumnName, featureColumnNames, exampleWeightColumnName, options);

    /// <summary>Adds a vector of kernel principal components.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="outputColumnName">The column to add.</param>
    /// <param name="inputColumnName">A column of float vectors of a known size. By default the output's name.</param>
    /// <param name="options">The components, the kernel and the centers.</param>
    /// <param name="method">
    /// The fit. By default <see cref="KernelPca.Greedy(Rows, ProjectionOptions?, CancellationToken)"/>.
    /// </param>
    public static KernelEstimator<Projection> ProjectToKernelPrincipalComponents(
        this TransformsCatalog catalog, string outputColumnName, string? inputColumnName = null,
        ProjectionOptions? options = null, Func<Rows, ProjectionOptions?, CancellationToken, Projection>? method = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(outputColumnName);
        method ??= KernelPca.Greedy;
        return new(
            new(KernelTask.Projection, inputColumnName ?? outputColumnName, Output: outputColumnName),
            (data, columns) =>
            {
                Rows rows = TableReader.Read(data, columns).Rows;
                return new Trained(method(rows, options, CancellationToken.None), ClassWeights: []);
            });
    }

    private static KernelEstimator<TModel> Typed<TModel>(
        KernelTask task, string label, IReadOnlyList<string> featureColumnNames, string? weights,
        TableFitOptions? options)
        where TModel : FastKernelCore.Model
    {
        ArgumentNullException.ThrowIfNull(featureColumnNames);
        weights ??= options?.Weights;
        string[] typed = [.. featureColumnNames.Where(name => name != label && name != weights).Distinct()];
        if (typed.Length == 0 || typed.Any(string.IsNullOrEmpty))
            throw new ArgumentException("The names of the feature columns are needed.", nameof(featureColumnNames));
        return new(
            new(task, Features: null, label, weights) { Typed = typed, Calibrated = true },
            (data, columns) => KernelFits.FitTyped(data, columns, options ?? new()));
    }
}
