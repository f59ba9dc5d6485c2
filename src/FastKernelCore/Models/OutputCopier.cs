using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Answers with the outputs as they are.</summary>
internal readonly ref struct OutputCopier(Span<double> destination) : IOutputReader
{
    private readonly Span<double> _destination = destination;

    /// <summary>Checks the rows, and writes the leading <paramref name="outputs"/> outputs of each.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Score<TInput>(
        ScoringPipeline pipeline, ReadOnlySpan<TInput> rows, Span<double> destination, int outputs)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        pipeline.Check(rows, destination, outputs);
        var copier = new OutputCopier(destination);
        pipeline.Score(rows, outputs, 0, ref copier);
    }

    [MethodImpl(Jit.Inline)]
    public void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<double> target = _destination.Slice(row * outputs.Length, outputs.Length);
        for (int i = 0; i < target.Length; i++)
            target[i] = outputs[i];
    }
}
