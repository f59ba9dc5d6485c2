namespace FastKernelCore.Hosting;

/// <summary>A model that follows its file. Get it from the services, with its name as the key.</summary>
/// <typeparam name="TModel">The kind of model.</typeparam>
public sealed class ServedModel<TModel>
    where TModel : Model
{
    private volatile TModel _current;

    /// <summary>
    /// Serves <paramref name="model"/> and follows no file: for testing code that takes a served model.
    /// </summary>
    /// <exception cref="ArgumentNullException"><paramref name="model"/> is null.</exception>
    public ServedModel(TModel model) => _current = model ?? throw new ArgumentNullException(nameof(model));

    /// <summary>The latest good model, warmed up. Takes no lock and allocates nothing.</summary>
    /// <remarks>
    /// Read it once per request: the model that it gives never changes, and stays usable after a reload.
    /// </remarks>
    public TModel Current
    {
        get => _current;
        internal set => _current = value;
    }
}
