using System.Runtime.InteropServices;

namespace FastKernelCore.Tests;

/// <summary>
/// Memory between two pages that may not be touched: a read or write past either end kills the process.
/// </summary>
internal sealed unsafe partial class GuardedMemory : IDisposable
{
    /// <summary>A multiple of every system's page size.</summary>
    private const int Page = 1 << 16, Usable = 2 * Page;

    private const int NoAccess = 0, ReadWrite = 3, WindowsNoAccess = 1, WindowsReadWrite = 4;

    private readonly byte* _start = (byte*)NativeMemory.AlignedAlloc(Usable + 2 * Page, Page);

    public GuardedMemory() => Protect(guarded: true);

    /// <summary>A copy that touches the guard page after it, or the one before it.</summary>
    public Span<T> Place<T>(ReadOnlySpan<T> values, bool atEnd)
        where T : unmanaged
    {
        var all = new Span<T>(_start + Page, Usable / sizeof(T));
        Span<T> place = atEnd ? all[^values.Length..] : all[..values.Length];
        values.CopyTo(place);
        return place;
    }

    public void Dispose()
    {
        Protect(guarded: false);
        NativeMemory.AlignedFree(_start);
    }

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int ProtectOnUnix(byte* address, nuint length, int access);

    [LibraryImport("kernel32", EntryPoint = "VirtualProtect")]
    private static partial int ProtectOnWindows(byte* address, nuint length, int access, out int before);

    private void Protect(bool guarded)
    {
        foreach (int offset in (int[])[0, Page + Usable])
        {
            byte* page = _start + offset;
            if (OperatingSystem.IsWindows())
                Assert.NotEqual(0, ProtectOnWindows(page, Page, guarded ? WindowsNoAccess : WindowsReadWrite, out _));
            else
                Assert.Equal(0, ProtectOnUnix(page, Page, guarded ? NoAccess : ReadWrite));
        }
    }
}
