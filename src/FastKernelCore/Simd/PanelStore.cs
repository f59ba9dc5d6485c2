using System.Numerics;

namespace FastKernelCore;

/// <summary>
/// Owns the pinned memory of some <see cref="Panels{T}"/>. Whoever uses the panels keeps this object alive.
/// </summary>
internal sealed unsafe class PanelStore<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly Panels<T> Panels;
    private readonly ArraySegment<T> _memory;

    public PanelStore(in Formula<T> formula, ReadOnlySpan<T> centers, int features)
    {
        int count = centers.Length / features;
        _memory = Aligned.Allocate<T>(Panels<T>.Length(count, features));
        fixed (T* source = centers, memory = _memory.AsSpan())
            Panels = new Panels<T>(formula, source, count, features, memory).Shortened(source);
    }
}
