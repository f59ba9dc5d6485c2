namespace FastKernelCore;

/// <summary>What the library runs on in this process.</summary>
/// <remarks>
/// The first fit, or the first read of a LAPACK property here, looks for OpenBLAS and loads it; scoring never does. The
/// environment variable <c>FKC_OPENBLAS</c> names its file or folder, or is <c>none</c> to use managed code alone.
/// </remarks>
public static class Platform
{
    /// <summary>
    /// The width of the vectors in use: 512, 256 or 128 bits, or 0 for scalar code. Does not allocate.
    /// </summary>
    public static int VectorBits => Lanes.Count<byte>() > 1 ? 8 * Lanes.Count<byte>() : 0;

    /// <summary>Whether fits solve on OpenBLAS rather than on managed code. Allocates on the first call.</summary>
    public static bool HasNativeLapack => Interop.Lapack.Found.Library is not null;

    /// <summary>
    /// One line for people on the solvers in use: OpenBLAS's version, kernels and file, or why there is none.
    /// Allocates.
    /// </summary>
    public static string Lapack =>
        Interop.Lapack.Found.Library?.ToString() ?? $"managed: {Interop.Lapack.Found.Reason}";

    /// <summary>How to get OpenBLAS on this system, or null if it is in use. Allocates on the first call.</summary>
    public static string? LapackAdvice => HasNativeLapack ? null : $"To solve on OpenBLAS, {WayToOpenBlas()}.";

    private static string WayToOpenBlas()
    {
        if (!string.IsNullOrEmpty(Environment.GetEnvironmentVariable(Interop.Lookup.Variable)))
            return "unset FKC_OPENBLAS, or set it to the file or folder of an OpenBLAS with 32-bit integers";
        if (OperatingSystem.IsWindows())
        {
            return "put libopenblas.dll from an OpenBLAS release (32-bit integers) beside the app or on the PATH, "
                + "or set FKC_OPENBLAS to its path";
        }
        if (OperatingSystem.IsMacOS())
            return "run 'brew install openblas', or set FKC_OPENBLAS to the path of libopenblas.dylib";
        return "install OpenBLAS (apt: libopenblas0-pthread; dnf: openblas-threads; apk: openblas), "
            + "add the package FastKernelCore.Native.linux-x64 or .linux-arm64 (glibc only), "
            + "or set FKC_OPENBLAS to the library's path";
    }
}
