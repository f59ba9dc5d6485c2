using System.Runtime.InteropServices;

namespace FastKernelCore.Interop;

/// <summary>One loaded and checked OpenBLAS, with the LAPACKE that runs on it.</summary>
internal sealed unsafe class OpenBlas
{
    private const string ConfigSymbol = "openblas_get_config";
    private const int OpenMP = 2;

    /// <summary>Loads a library. Call it on a thread of its own: see <see cref="Loader.LoadWithoutThreads"/>.</summary>
    /// <exception cref="NotSupportedException">It is not an OpenBLAS with LAPACK and 32-bit integers.</exception>
    public OpenBlas(string path)
    {
        // Staged files have no run path, but the loader takes a library that is already loaded for one of the same name.
        if (Path.GetDirectoryName(path) is { Length: > 0 } staged)
        {
            LoadFrom(staged, "libquadmath.so.0");
            LoadFrom(staged, "libgfortran.so.5");
        }
        Handle = Loader.LoadWithoutThreads(path);
        Config = new(Text(ConfigSymbol));
        if (Config.Has64BitIntegers)
            throw new NotSupportedException("it is built with 64-bit integers (USE64BITINT)");
        Require("dsyevd_");
        Require("dposv_");
        Kernel = Text("openblas_get_corename");
        Location = Loader.FileOf(Require(ConfigSymbol)) ?? path;
        (nint get, nint set) = (Loader.Export(Handle, "omp_get_max_threads"), Loader.Export(Handle, "omp_set_num_threads"));
        bool perThread = ((delegate* unmanaged<int>)Require("openblas_get_parallel"))() == OpenMP && get != 0 && set != 0;
        if (!perThread)
            (get, set) = (Require("openblas_get_num_threads"), Require("openblas_set_num_threads"));
        ThreadLimit = new((delegate* unmanaged<int>)get, (delegate* unmanaged<int, void>)set, perThread);
        Lapacke = HasLapacke(Handle) ? Handle : FindSeparateLapacke();
    }

    public nint Handle { get; }

    /// <summary>The library with the LAPACKE functions; 0 if none runs on this OpenBLAS.</summary>
    public nint Lapacke { get; }

    public OpenBlasConfig Config { get; }

    public string Kernel { get; }

    public string Location { get; }

    public ThreadLimit ThreadLimit { get; }

    public override string ToString() =>
        $"{(Lapacke != 0 ? "LAPACKE" : "LAPACK")} on {Config.Name}, {Kernel} kernels, {Location}";

    private static bool HasLapacke(nint library) =>
        Loader.Export(library, "LAPACKE_dsyevd_work") != 0 && Loader.Export(library, "LAPACKE_dposv_work") != 0;

    private static nint LoadFrom(string folder, string name) => Loader.TryLoad(Path.Combine(folder, name));

    // Debian's LAPACKE asks for libblas.so.3 and liblapack.so.3, which may be the reference ones. OpenBLAS's own pair lies
    // beside it: load that first, then make sure that LAPACKE really got it.
    private nint FindSeparateLapacke()
    {
        string folder = Path.GetDirectoryName(Location) ?? "";
        if (folder.Length == 0 || !RunsOnThis(LoadFrom(folder, "libblas.so.3")))
            return 0;
        nint lapack = LoadFrom(folder, "liblapack.so.3");
        if (!RunsOnThis(lapack))
            return 0;
        LoadFrom(folder, "libtmglib.so.3");
        nint lapacke = LoadFrom(folder, "liblapacke.so.3");
        if (lapacke == 0)
            lapacke = Loader.TryLoad("liblapacke.so.3");
        return HasLapacke(lapacke) && Loader.Export(lapacke, "dsyevd_") == Loader.Export(lapack, "dsyevd_") ? lapacke : 0;
    }

    private bool RunsOnThis(nint library) => Loader.Export(library, ConfigSymbol) == Require(ConfigSymbol);

    private string Text(string function) => Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)Require(function))()) ?? "";

    private nint Require(string symbol) => Loader.Export(Handle, symbol) is not 0 and var address
        ? address
        : throw new NotSupportedException($"it has no function {symbol}");
}
