using System.Runtime.InteropServices;

namespace FastKernelCore.Interop;

/// <summary>
/// Uninitialised native memory that starts on a cache line. BLAS kernels may sum in an order that depends on the
/// address, so only equal alignment gives equal bits.
/// </summary>
internal sealed unsafe class AlignedBuffer<T>(int length) : IDisposable
    where T : unmanaged
{
    private const int LargeBytes = 4 << 20;

    private void* _start = NativeMemory.AlignedAlloc(checked((nuint)length * (nuint)sizeof(T)), 64);

    public Span<T> Span =>
        _start is not null ? new(_start, length) : throw new ObjectDisposedException(nameof(AlignedBuffer<>));

    public void Dispose()
    {
        // glibc keeps freed blocks of up to 32 MB, in an arena for each thread.
        nint bytes = (nint)length * sizeof(T);
        if (_start is not null && bytes > LargeBytes)
            Pages.Discard(_start, bytes);
        NativeMemory.AlignedFree(_start);
        _start = null;
    }
}
