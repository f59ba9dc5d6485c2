namespace FastKernelCore;

/// <summary>Finds the file that opening a path would reach, whether or not it exists.</summary>
/// <remarks>
/// ResolveLinkTarget joins a relative target to the link's path as written.
/// In a linked folder, ".." then leads elsewhere.
/// </remarks>
internal static class RealPath
{
    /// <summary>As Linux allows.</summary>
    private const int MaxLinks = 40;

    public static string Of(string path)
    {
        int links = 0;
        return Follow("", Path.GetFullPath(path));

        string Follow(string real, string rest)
        {
            string root = Path.GetPathRoot(rest) ?? "";
            if (root != "")
                real = Path.Combine(real, root);
            string[] names = rest[root.Length..].Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar);
            foreach (string name in names)
            {
                string next = Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Join(real, name)));
                if (TargetOf(next) is not string target)
                {
                    real = next;
                    continue;
                }
                links++;
                if (links > MaxLinks)
                    throw new IOException($"The links in '{path}' go round in a circle.");
                real = Follow(real, target);
            }
            return real;
        }
    }

    /// <summary>Windows has targets that are no paths, such as a mounted volume's, which only it can follow.</summary>
    private static string? TargetOf(string path)
    {
        var file = new FileInfo(path);
        return OperatingSystem.IsWindows() && file.LinkTarget is not null
            ? file.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : file.LinkTarget;
    }
}
