using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

/// <summary>A fitted step of an ML.NET pipeline. Any number of threads can share it.</summary>
/// <remarks>
/// ML.NET lets no other package save a step of its own kind, so this one consists of built-in steps, one of which holds
/// the model. It is loaded as a plain chain of them, by any program that references this package.
/// </remarks>
/// <typeparam name="TModel">The kind of model.</typeparam>
public sealed class KernelTransformer<TModel> : ITransformer
    where TModel : Model
{
    private readonly ITransformer _steps;

    internal KernelTransformer(TModel model, ITransformer steps)
    {
        Model = model;
        _steps = steps;
    }

    /// <summary>The model, with its report. It scores feature vectors without ML.NET, and faster.</summary>
    public TModel Model { get; }

    /// <inheritdoc/>
    public bool IsRowToRowMapper => _steps.IsRowToRowMapper;

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => _steps.GetOutputSchema(inputSchema);

    /// <inheritdoc/>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => _steps.GetRowToRowMapper(inputSchema);

    /// <inheritdoc/>
    public IDataView Transform(IDataView input) => _steps.Transform(input);

    void ICanSaveModel.Save(ModelSaveContext ctx) => _steps.Save(ctx);
}
