using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastKernelCore;

/// <summary>The one place that picks the vector width.</summary>
internal static class Lanes
{
    [MethodImpl(Jit.Inline)]
    public static unsafe int Count<T>()
        where T : unmanaged =>
        Vector512.IsHardwareAccelerated ? 64 / sizeof(T)
        : Vector256.IsHardwareAccelerated ? 32 / sizeof(T)
        : Vector128.IsHardwareAccelerated ? 16 / sizeof(T)
        : 1;

    [MethodImpl(Jit.Inline)]
    public static void Run<T, TWork>(ref TWork work)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TWork : struct, IVectorWork<T>
    {
        if (Vector512.IsHardwareAccelerated)
            work.Run<Vector512<T>, Lanes512<T>>();
        else if (Vector256.IsHardwareAccelerated)
            work.Run<Vector256<T>, Lanes256<T>>();
        else if (Vector128.IsHardwareAccelerated)
            work.Run<Vector128<T>, Lanes128<T>>();
        else
            work.Run<T, ScalarLane<T>>();
    }
}
