using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Memory that starts on a cache line: a vector load across two lines costs double.</summary>
internal static unsafe class Aligned
{
    [MethodImpl(Jit.Inline)]
    public static void* Up(void* address) => (void*)(((nint)address + Blocking.Alignment - 1) & -Blocking.Alignment);

    /// <summary>Zeroed memory that never moves.</summary>
    public static ArraySegment<T> Allocate<T>(long length)
        where T : unmanaged
    {
        if (length > Array.MaxLength - Blocking.Alignment)
        {
            throw new InsufficientMemoryException(
                $"Packing needs {length} values, more than one array holds. Use fewer centers.");
        }
        T[] array = GC.AllocateArray<T>((int)length + Blocking.Alignment / sizeof(T), pinned: true);
        fixed (T* start = array)
            return new ArraySegment<T>(array, (int)((T*)Up(start) - start), (int)length);
    }
}
