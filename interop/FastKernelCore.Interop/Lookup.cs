namespace FastKernelCore.Interop;

/// <summary>The outcome of the search for OpenBLAS: the library, or else why there is none.</summary>
internal sealed record Lookup(OpenBlas? Library, string Reason)
{
    public const string Variable = "FKC_OPENBLAS";

    /// <param name="setting">The value of <see cref="Variable"/>: a file, a folder, <c>none</c>, or nothing.</param>
    public static Lookup Run(string? setting)
    {
        if (string.Equals(setting, "none", StringComparison.OrdinalIgnoreCase))
            return new(null, $"{Variable} is none");
        Lookup Search() => string.IsNullOrEmpty(setting)
            ? First(SearchPath.Default(), "no OpenBLAS was found")
            : First(SearchPath.Named(setting), $"{Variable} is {setting}, where there is no OpenBLAS");

        // Loading may tie its thread to one CPU, so that thread must not be the caller's.
        return OwnThread.Start(Search).GetAwaiter().GetResult();
    }

    private static Lookup First(IEnumerable<string> candidates, string otherwise)
    {
        string? firstRefusal = null;
        foreach (string path in candidates)
        {
            try
            {
                return new(new OpenBlas(path), "");
            }
            catch (NotSupportedException refusal)
            {
                firstRefusal ??= $"{path} is refused: {refusal.Message}";
            }
            catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
            {
                // A bare name that does not load is simply not installed. The message ends with the loader's own words.
                if (Path.IsPathRooted(path))
                    firstRefusal ??= $"{path} does not load: {failure.Message.Trim().Split('\n')[^1]}";
            }
        }
        return new(null, firstRefusal ?? otherwise);
    }
}
