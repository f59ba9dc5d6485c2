namespace FastKernelCore;

/// <summary>A view of a <see cref="CoefficientStore{T}"/>.</summary>
internal unsafe struct Coefficients<T>
    where T : unmanaged
{
    public T* Values;
    public T* Intercepts;

    /// <summary>Outputs, with their padding.</summary>
    public int Stored;

    /// <summary>Centers in one block.</summary>
    public int Block;
}
