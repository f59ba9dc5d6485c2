using System.Runtime.InteropServices;

namespace FastKernelCore.Interop;

/// <summary>The system's dynamic loader.</summary>
internal static unsafe class Loader
{
    private const string ThreadsVariable = "OPENBLAS_NUM_THREADS";

    /// <summary>The address of a symbol in a library or, except on Windows, in those it depends on; or 0.</summary>
    public static nint Export(nint library, string name) =>
        library != 0 && NativeLibrary.TryGetExport(library, name, out nint address) ? address : 0;

    /// <summary>The handle of a library, or 0.</summary>
    public static nint TryLoad(string path) => NativeLibrary.TryLoad(path, out nint library) ? library : 0;

    /// <summary>
    /// Loads OpenBLAS so that it starts no threads: left alone, it starts one for each CPU of the host as it loads,
    /// whatever a container allows. On Linux this may tie the calling thread to one CPU for good.
    /// </summary>
    /// <remarks>
    /// An OpenMP build starts none anyway, and its runtime would take the one CPU for the default of the whole process.
    /// </remarks>
    public static nint LoadWithoutThreads(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            // Changing the environment would race with every other thread's getenv.
            if (OperatingSystem.IsLinux() && !SharedObject.MayUseOpenMP(path))
                KeepToOneCpu();
            return NativeLibrary.Load(path);
        }
        string? before = Environment.GetEnvironmentVariable(ThreadsVariable);
        Environment.SetEnvironmentVariable(ThreadsVariable, "1");
        try
        {
            return NativeLibrary.Load(path);
        }
        finally
        {
            Environment.SetEnvironmentVariable(ThreadsVariable, before);
        }
    }

    /// <summary>The file that holds an address, with links followed; null where the system cannot tell.</summary>
    public static string? FileOf(nint address)
    {
        var dladdr = (delegate* unmanaged<nint, nint*, int>)FromProcess("dladdr");
        // Dl_info is four pointers, of which the first is the file's name.
        nint* info = stackalloc nint[4];
        if (dladdr is null || dladdr(address, info) == 0)
            return null;
        string? file = Marshal.PtrToStringUTF8(info[0]);
        return File.Exists(file) ? File.ResolveLinkTarget(file, returnFinalTarget: true)?.FullName ?? file : null;
    }

    public static nint FromProcess(string name) => Export(NativeLibrary.GetMainProgramHandle(), name);

    private static void KeepToOneCpu()
    {
        var currentCpu = (delegate* unmanaged<int>)FromProcess("sched_getcpu");
        var setAffinity = (delegate* unmanaged<int, nuint, ulong*, int>)FromProcess("sched_setaffinity");
        int cpu = currentCpu is null || setAffinity is null ? -1 : currentCpu();
        if (cpu < 0)
            return;
        var mask = new ulong[cpu / 64 + 1];
        mask[^1] = 1UL << (cpu % 64);
        // If this is denied, OpenBLAS starts its threads and they sleep.
        fixed (ulong* bits = mask)
            _ = setAffinity(0, (nuint)mask.Length * sizeof(ulong), bits);
    }
}
