using System.Runtime.InteropServices;

namespace FastKernelCore.Interop;

/// <summary>One loaded and checked OpenBLAS, with the LAPACKE that runs on it.</summary>
internal sealed unsafe class OpenBlas
{
    private const string ConfigSymbol = "openblas_get_config";
    private const int OpenMP = 2;

    private readonly string _path;

    /// <summary>The library with the LAPACKE functions; null if none runs on this OpenBLAS.</summary>
    private readonly string? _lapackePath;

    /// <summary>Loads a library. Call it on a thread of its own: see <see cref="Loader.LoadWithoutThreads"/>.</summary>
    /// <exception cref="NotSupportedException">It is not an OpenBLAS with LAPACK and 32-bit integers.</exception>
    public OpenBlas(string path)
    {
        // Staged files have no run path, but the loader takes a library that is already loaded for one of the same
        // name.
        if (Path.GetDirectoryName(path) is { Length: > 0 } staged)
        {
            LoadFrom(staged, "libquadmath.so.0");
            LoadFrom(staged, "libgfortran.so.5");
        }
        _path = path;
        Handle = Loader.LoadWithoutThreads(path);
        Config = new(Text(ConfigSymbol));
        if (Config.Has64BitIntegers)
            throw new NotSupportedException("it is built with 64-bit integers (USE64BITINT)");
        Require("dsyevd_");
        Require("dposv_");
        Kernel = Text("openblas_get_corename");
        Location = Loader.FileOf(Require(ConfigSymbol)) ?? path;
        ThreadLimit = FindThreadLimit();
        _lapackePath = ExportsLapacke(Handle) ? path : FindSeparateLapacke();
    }

    public nint Handle { get; }

    public bool HasLapacke => _lapackePath is not null;

    public OpenBlasConfig Config { get; }

    public string Kernel { get; }

    public string Location { get; }

    public ThreadLimit ThreadLimit { get; }

    /// <summary>
    /// The handle for a library name of <see cref="NativeMethods"/>, or 0. Each call takes a reference of its own:
    /// under NativeAOT, a thread that loses the race to bind an import frees the handle that it got.
    /// </summary>
    public nint Resolve(string name) => name switch
    {
        NativeMethods.Lapacke when _lapackePath is not null => NativeLibrary.Load(_lapackePath),
        NativeMethods.Fortran => NativeLibrary.Load(_path),
        _ => 0,
    };

    public override string ToString() =>
        $"{(HasLapacke ? "LAPACKE" : "LAPACK")} on {Config.Name}, {Kernel} kernels, {Location}";

    private static bool ExportsLapacke(nint library) =>
        Loader.Export(library, "LAPACKE_dsyevd_work") != 0 && Loader.Export(library, "LAPACKE_dposv_work") != 0;

    private static nint LoadFrom(string folder, string name) => Loader.TryLoad(Path.Combine(folder, name));

    private ThreadLimit FindThreadLimit()
    {
        nint get = Loader.Export(Handle, "omp_get_max_threads");
        nint set = Loader.Export(Handle, "omp_set_num_threads");
        var getParallel = (delegate* unmanaged<int>)Require("openblas_get_parallel");
        bool perThread = getParallel() == OpenMP && get != 0 && set != 0;
        if (!perThread)
        {
            get = Require("openblas_get_num_threads");
            set = Require("openblas_set_num_threads");
        }
        return new ThreadLimit((delegate* unmanaged<int>)get, (delegate* unmanaged<int, void>)set, perThread);
    }

    // Debian's LAPACKE asks for libblas.so.3 and liblapack.so.3, which may be the reference ones. OpenBLAS's own pair
    // lies beside it: load that first, then make sure that LAPACKE really got it.
    private string? FindSeparateLapacke()
    {
        string folder = Path.GetDirectoryName(Location) ?? "";
        if (folder.Length == 0 || !RunsOnThis(LoadFrom(folder, "libblas.so.3")))
            return null;
        nint lapack = LoadFrom(folder, "liblapack.so.3");
        if (!RunsOnThis(lapack))
            return null;
        LoadFrom(folder, "libtmglib.so.3");
        string path = Path.Combine(folder, "liblapacke.so.3");
        nint lapacke = Loader.TryLoad(path);
        if (lapacke == 0)
        {
            path = Path.GetFileName(path);
            lapacke = Loader.TryLoad(path);
        }
        bool usesOurLapack = Loader.Export(lapacke, "dsyevd_") == Loader.Export(lapack, "dsyevd_");
        return ExportsLapacke(lapacke) && usesOurLapack ? path : null;
    }

    private bool RunsOnThis(nint library) => Loader.Export(library, ConfigSymbol) == Require(ConfigSymbol);

    private string Text(string function)
    {
        var call = (delegate* unmanaged<nint>)Require(function);
        return Marshal.PtrToStringUTF8(call()) ?? "";
    }

    private nint Require(string symbol)
    {
        nint address = Loader.Export(Handle, symbol);
        return address != 0 ? address : throw new NotSupportedException($"it has no function {symbol}");
    }
}
