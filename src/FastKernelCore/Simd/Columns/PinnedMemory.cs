using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Zeroed, aligned memory that never moves. Its pointers are valid for as long as it is reachable.</summary>
internal sealed unsafe class PinnedMemory
{
    private readonly List<long[]> _arrays = [];

    public T* Allocate<T>(long length)
        where T : unmanaged
    {
        ArraySegment<long> memory = Aligned.Allocate<long>(length * sizeof(T) / sizeof(long) + 1);
        _arrays.Add(memory.Array!);
        return (T*)Unsafe.AsPointer(ref memory.Array![memory.Offset]);
    }
}
