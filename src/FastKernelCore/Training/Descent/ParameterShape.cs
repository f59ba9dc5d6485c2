namespace FastKernelCore;

/// <summary>The sizes of an expansion's parameters.</summary>
/// <param name="Vectors">The rows of its table.</param>
/// <param name="Terms">One gate for each.</param>
/// <param name="Dimensions">Of a vector, a point or a center.</param>
/// <param name="Centers">Of the Gaussians.</param>
/// <param name="Outputs">For each row.</param>
internal readonly record struct ParameterShape(int Vectors, int Terms, int Dimensions, int Centers, int Outputs)
{
    /// <summary>Those of any monotone curves.</summary>
    public int Heights { get; init; }
}
