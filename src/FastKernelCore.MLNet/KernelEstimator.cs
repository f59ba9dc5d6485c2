using Microsoft.ML;

namespace FastKernelCore.MLNet;

/// <summary>A step of an ML.NET pipeline that fits a kernel model. <see cref="KernelCatalog"/> makes it.</summary>
/// <typeparam name="TModel">The kind of model.</typeparam>
public sealed class KernelEstimator<TModel> : IEstimator<KernelTransformer<TModel>>
    where TModel : Model
{
    private readonly Columns _columns;
    private readonly Func<IDataView, Columns, Trained> _fit;

    internal KernelEstimator(Columns columns, Func<IDataView, Columns, Trained> fit)
    {
        if (columns.Typed.Count == 0)
            ArgumentException.ThrowIfNullOrEmpty(columns.Features, "featureColumnName");
        if (columns.Task != KernelTask.Projection)
            ArgumentException.ThrowIfNullOrEmpty(columns.Label, "labelColumnName");
        _columns = columns;
        _fit = fit;
    }

    /// <summary>Reads the rows into memory, and fits.</summary>
    /// <exception cref="ArgumentException">
    /// A column is absent or of another type, or the rows cannot be fitted.
    /// </exception>
    /// <exception cref="NotSupportedException">There are over 8,191 keys or components.</exception>
    public KernelTransformer<TModel> Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        _columns.Check(input.Schema);
        var steps = new ScoringSteps(_columns);
        int keys = steps.KeyCount(input.Schema);
        Trained trained = _fit(input, _columns);
        return new((TModel)trained.Model, steps.For(trained, keys, input.Schema).Fit(input));
    }

    /// <summary>The columns that the fitted step will give.</summary>
    /// <exception cref="ArgumentException">A column is absent or of another type.</exception>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        _columns.Check(inputSchema);
        return new ScoringSteps(_columns).Outline().GetOutputSchema(inputSchema);
    }
}
