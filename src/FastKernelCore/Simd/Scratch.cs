using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>
/// Aligned temporary memory: from the stack up to <see cref="Blocking.StackBytes"/>, and past that from a buffer that
/// each thread keeps. Routines that nest name different <typeparamref name="TOwner"/>s, so they never share a buffer.
/// </summary>
internal static unsafe class Scratch<TOwner>
    where TOwner : struct
{
    [ThreadStatic]
    private static byte[]? _kept;

    /// <summary>What to stackalloc for a request of <paramref name="bytes"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static int OnStack(long bytes) => bytes <= Blocking.StackBytes ? (int)bytes + Blocking.Alignment : 0;

    [MethodImpl(Jit.Inline)]
    public static void* Take(byte* stack, long bytes) => bytes <= Blocking.StackBytes ? Aligned.Up(stack) : Kept(bytes);

    public static Span<double> Doubles(int length) => new(Kept((long)length * sizeof(double)), length);

    [MethodImpl(Jit.Loop)]
    public static void* Kept(long bytes)
    {
        if (_kept is null || _kept.Length < bytes + Blocking.Alignment)
            _kept = GC.AllocateUninitializedArray<byte>(checked((int)(bytes + Blocking.Alignment)), pinned: true);
        return Aligned.Up(Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_kept)));
    }
}
