using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// The squared distance to the mean or the subspace of a <see cref="ProjectionForm.Orthonormal"/> projection.
/// </summary>
internal readonly ref struct DistanceReader(Kernel kernel, bool toMean, Span<double> destination) : IOutputReader
{
    private readonly Span<double> _destination = destination;

    [MethodImpl(Jit.Hot)]
    public void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double within = toMean ? 0 : Vectors.Dot<double>(outputs[..^1], outputs);
        _destination[row] = Math.Max(kernel.Diagonal(scaled) + outputs[^1] - within, 0);
        Guard.NoOverflow<double>(_destination.Slice(row, 1));
    }
}
