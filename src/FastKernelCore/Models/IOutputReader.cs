using System.Numerics;

namespace FastKernelCore;

/// <summary>Turns one row's outputs into what a model answers.</summary>
internal interface IOutputReader
{
    /// <param name="row">The row's number in its batch.</param>
    /// <param name="outputs">The expansion's outputs, followed by the spare room that was asked for.</param>
    /// <param name="scaled">
    /// The row as the kernel saw it. Only a projection reads it; a default model gives none.
    /// </param>
    void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
        where T : unmanaged, IFloatingPointIeee754<T>;
}
