using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// An expansion's coefficients as <see cref="KernelSweep{T, TVector, TLanes, TStep, TProfile}"/> reads them.
/// </summary>
/// <remarks>
/// One output is a plain vector. More are cut into blocks of centers, and each block into panels of four outputs with
/// lanes across centers. Padding is zero, so padded centers contribute nothing.
/// </remarks>
internal sealed unsafe class CoefficientStore<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly Coefficients<T> Coefficients;
    private readonly ArraySegment<T> _memory;

    public CoefficientStore(ReadOnlySpan<T> coefficients, ReadOnlySpan<T> intercepts, int features)
    {
        int outputs = intercepts.Length;
        int centers = coefficients.Length / outputs;
        int padded = Blocking.Padded<T>(centers);
        int lanes = Lanes.Count<T>();
        int group = outputs == 1 ? 1 : Blocking.PanelVectors;
        int stored = Blocking.Blocks(outputs, group) * group;
        int block = KernelCall<T>.CachedCenters(features);
        if (outputs > 1)
            block = Math.Min(block, Blocking.KernelRowBytes / sizeof(T));
        _memory = Aligned.Allocate<T>((long)padded * stored + outputs);
        Span<T> memory = _memory;
        for (int center = 0; center < centers; center++)
        {
            int first = center / block * block;
            int length = Math.Min(block, padded - first);
            int within = center - first;
            int start = first * stored + within / lanes * lanes * group + within % lanes;
            for (int output = 0; output < outputs; output++)
            {
                int offset = output / group * group * length + output % group * lanes;
                memory[start + offset] = coefficients[center * outputs + output];
            }
        }
        intercepts.CopyTo(memory[(padded * stored)..]);
        T* values = (T*)Unsafe.AsPointer(ref memory[0]);
        Coefficients = new Coefficients<T>
        {
            Values = values,
            Intercepts = values + padded * stored,
            Stored = stored,
            Block = block,
        };
    }
}
