using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// Finds or installs Python's peers, finds R's, and puts both on OpenBLAS with the kernels that fit this CPU.
/// </summary>
internal static partial class Interpreters
{
    private static readonly Lazy<(Child Child, string Versions)> FoundPython = new(FindPython), FoundR = new(FindR);

    public static Child Python => FoundPython.Value.Child;

    public static Child R => FoundR.Value.Child;

    /// <summary>The versions of those that have been used.</summary>
    public static IEnumerable<string> Versions =>
        new[] { FoundPython, FoundR }.Where(found => found.IsValueCreated).Select(found => found.Value.Versions);

    /// <summary>
    /// OpenBLAS's kernels for this CPU's widest vectors. The first is forced where it picks none of them.
    /// </summary>
    private static string[] FittingKernels
    {
        get
        {
            if (Avx512F.VL.IsSupported)
                return ["SkylakeX", "Cooperlake", "SapphireRapids"];
            return Avx2.IsSupported ? ["Haswell", "Zen"] : [];
        }
    }

    public static string Script(string name) => Checkout.PathOf($"bench/peers/{name}");

    /// <summary>The kernels that OpenBLAS announced as it was loaded.</summary>
    public static string? KernelsIn(string errors) =>
        Announcement().Match(errors) is { Success: true } found ? found.Groups[1].Value : null;

    private static (Child, string) FindPython()
    {
        static Child Peers(string python) => new(python, "-B", Script("run.py"));

        if (Environment.GetEnvironmentVariable("FKC_PYTHON") is { Length: > 0 } named)
            return OnOpenBlas(Peers(named));
        string environment = Checkout.PathOf("artifacts/bench/python");
        string own = Path.Combine(environment, OperatingSystem.IsWindows() ? "Scripts/python.exe" : "bin/python");
        if (new[] { own, "/usr/bin/python3", "python3" }.FirstOrDefault(HasPeers) is { } python)
            return OnOpenBlas(Peers(python));
        try
        {
            Console.Error.WriteLine("Installing the Python peers into artifacts/bench/python");
            new Child("python3").Run("-m", "venv", environment);
            new Child(own).Run("-m", "pip", "install", "--requirement", Script("requirements.txt"));
        }
        catch (BenchException exception)
        {
            const string WayOut = "Install python3-sklearn, python3-pandas and python3-onnx, "
                + "or set FKC_PYTHON to a Python that has bench/peers/requirements.txt.";
            throw new BenchException($"The Python peers could not be installed. {WayOut}\n{exception.Message}");
        }
        return OnOpenBlas(Peers(own));
    }

    private static bool HasPeers(string python) => Succeeds(new Child(python, "-c",
        "import importlib.util as u; assert all(map(u.find_spec, ['sklearn', 'pandas', 'onnx', 'threadpoolctl']))"));

    private static (Child, string) FindR()
    {
        if (Succeeds(new Child("Rscript", "-e", "stopifnot(nzchar(system.file(package = 'kernlab')))")))
            return OnOpenBlas(new Child("Rscript", Script("inchol.R")));
        throw new BenchException(
            "R's peer is missing. Install r-cran-kernlab, or R and then install.packages('kernlab').");
    }

    private static bool Succeeds(Child child)
    {
        try
        {
            child.Run();
            return true;
        }
        catch (BenchException)
        {
            return false;
        }
    }

    private static (Child, string) OnOpenBlas(Child child)
    {
        child = child.With("OPENBLAS_VERBOSE", "2").With("OPENBLAS_CORETYPE", null).With("OPENBLAS_L2_SIZE", null);

        // The staged folder has OpenBLAS under the names libblas.so.3 and liblapack.so.3, which a distribution's
        // packages link.
        string architecture = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        string staged = Checkout.PathOf($"artifacts/native/linux-{architecture}");
        if (Directory.Exists(staged))
        {
            string path = $"{staged}:{Environment.GetEnvironmentVariable("LD_LIBRARY_PATH")}".TrimEnd(':');
            child = child.With("LD_LIBRARY_PATH", path).With("R_LD_LIBRARY_PATH", $"{staged}:/usr/lib/R/lib");
        }
        (string versions, string errors) = child.Run("versions");
        bool misfits = KernelsIn(errors) is { } kernels && !FittingKernels.Contains(kernels);
        if (misfits && FittingKernels is [string best, ..])
            child = child.With("OPENBLAS_CORETYPE", best);
        return (child, versions.Trim());
    }

    [GeneratedRegex(@"^Core: (\w+)", RegexOptions.Multiline)]
    private static partial Regex Announcement();
}
