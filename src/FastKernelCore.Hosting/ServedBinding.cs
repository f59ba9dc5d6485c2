namespace FastKernelCore.Hosting;

/// <summary>A bound model that follows its file. Get it from the services, with its name as the key.</summary>
/// <typeparam name="TBound">What binding gives, such as <see cref="JsonClassifier"/>.</typeparam>
public sealed class ServedBinding<TBound>
    where TBound : BoundModel
{
    private volatile TBound _current;

    /// <summary>
    /// Serves <paramref name="bound"/> and follows no file: for testing code that takes a served binding.
    /// </summary>
    /// <exception cref="ArgumentNullException"><paramref name="bound"/> is null.</exception>
    public ServedBinding(TBound bound) => _current = bound ?? throw new ArgumentNullException(nameof(bound));

    /// <inheritdoc cref="ServedModel{TModel}.Current"/>
    public TBound Current
    {
        get => _current;
        internal set => _current = value;
    }
}
