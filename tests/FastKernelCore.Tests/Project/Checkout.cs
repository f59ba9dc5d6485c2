namespace FastKernelCore.Tests;

/// <summary>The source tree that these tests were built from.</summary>
internal static class Checkout
{
    public const string Solution = "FastKernelCore.sln";

    public static string Root { get; } = FindRoot();

    public static string Read(string path) => File.ReadAllText(Path.Combine(Root, path));

    /// <summary>The files in and below a folder, as paths from the root with forward slashes.</summary>
    public static IEnumerable<string> Files(string folder, string pattern) => Directory
        .EnumerateFiles(Path.Combine(Root, folder), pattern, SearchOption.AllDirectories)
        .Select(file => Path.GetRelativePath(Root, file).Replace('\\', '/'));

    private static string FindRoot()
    {
        string? folder = AppContext.BaseDirectory;
        while (folder is not null && !File.Exists(Path.Combine(folder, Solution)))
            folder = Path.GetDirectoryName(folder);
        if (folder is null)
            throw new InvalidOperationException($"No folder above {AppContext.BaseDirectory} holds {Solution}.");
        return folder;
    }
}
