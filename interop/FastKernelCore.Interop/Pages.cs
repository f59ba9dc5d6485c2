namespace FastKernelCore.Interop;

/// <summary>The physical memory behind an array.</summary>
internal static unsafe class Pages
{
    private const int DontNeed = 4;

    private static readonly nint Advise = OperatingSystem.IsLinux() ? Loader.FromProcess("madvise") : 0;

    /// <summary>
    /// On Linux, returns the pages that lie wholly inside an array to the system; they read as zeros afterwards.
    /// Elsewhere they stay until the collector frees them.
    /// </summary>
    public static void Discard(double[] array)
    {
        fixed (double* values = array)
            Discard(values, (nint)array.Length * sizeof(double));
    }

    /// <summary>The same for native memory.</summary>
    public static void Discard(void* memory, nint bytes)
    {
        nint page = Environment.SystemPageSize;
        nint start = ((nint)memory + page - 1) & -page;
        nint end = ((nint)memory + bytes) & -page;
        if (Advise != 0 && end > start)
            _ = ((delegate* unmanaged<nint, nint, int, int>)Advise)(start, end - start, DontNeed);
    }
}
