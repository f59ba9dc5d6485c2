using System.Runtime.InteropServices;

namespace FastKernelCore.Interop;

/// <summary>Where OpenBLAS may be, best place first.</summary>
internal static class SearchPath
{
    public static OSPlatform ThisSystem { get; } = FindSystem();

    /// <summary>Such as linux-x64.</summary>
    public static string Runtime { get; } = FindRuntime();

    /// <summary>Files that exist, then bare names for the system's loader.</summary>
    public static IEnumerable<string> Default()
    {
        string host = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        IEnumerable<string> folders = AppFolders(AppContext.BaseDirectory, Runtime)
            .Concat(host.Split(Path.PathSeparator))
            .Concat(SystemFolders(ThisSystem, Environment.GetEnvironmentVariable("PATH") ?? ""))
            .Where(Path.IsPathFullyQualified);
        // Only Linux's loader is sure to keep out of the working directory.
        string[] bareNames = ThisSystem == OSPlatform.Linux ? Names(ThisSystem) : [];
        return folders.SelectMany(FilesIn).Concat(bareNames).Distinct();
    }

    /// <summary>The library that a user named, by its file or its folder.</summary>
    public static IEnumerable<string> Named(string path)
    {
        if (Directory.Exists(path))
            return FilesIn(Path.GetFullPath(path));
        return File.Exists(path) ? [Path.GetFullPath(path)] : [];
    }

    public static string[] Names(OSPlatform system)
    {
        if (system == OSPlatform.Windows)
            return ["libopenblas.dll", "openblas.dll"];
        if (system == OSPlatform.OSX)
            return ["libopenblas.0.dylib", "libopenblas.dylib"];

        // Fedora's plain name is its serial build, which takes one caller at a time.
        return ["libopenblasp.so.0", "libopenblas.so.0", "libopenblas.so.3", "libopenblas.so"];
    }

    public static IEnumerable<string> AppFolders(string app, string runtime)
    {
        if (app.Length == 0)
            yield break;
        yield return app;
        yield return Path.Combine(app, "runtimes", runtime, "native");
        // Only an app inside artifacts/ looks there: any other must not load code from the folders above it.
        for (DirectoryInfo? folder = new(app); folder is not null; folder = folder.Parent)
        {
            if (folder.Name == "artifacts")
                yield return Path.Combine(folder.FullName, "native", runtime);
        }
    }

    public static string[] SystemFolders(OSPlatform system, string pathVariable)
    {
        if (system == OSPlatform.Windows)
            return pathVariable.Split(';');
        if (system == OSPlatform.OSX)
            return ["/opt/homebrew/opt/openblas/lib", "/usr/local/opt/openblas/lib", "/opt/local/lib"];
        return [];
    }

    private static OSPlatform FindSystem()
    {
        if (OperatingSystem.IsWindows())
            return OSPlatform.Windows;
        return OperatingSystem.IsMacOS() ? OSPlatform.OSX : OSPlatform.Linux;
    }

    private static string FindRuntime()
    {
        string architecture = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        if (OperatingSystem.IsWindows())
            return $"win-{architecture}";
        return OperatingSystem.IsMacOS() ? $"osx-{architecture}" : $"linux-{architecture}";
    }

    private static IEnumerable<string> FilesIn(string folder) =>
        Names(ThisSystem).Select(name => Path.Combine(folder, name)).Where(File.Exists);
}
