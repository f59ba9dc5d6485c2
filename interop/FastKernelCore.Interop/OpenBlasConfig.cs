using System.Globalization;

namespace FastKernelCore.Interop;

/// <summary>What the text of <c>openblas_get_config</c> says about a build.</summary>
internal sealed class OpenBlasConfig(string text)
{
    private const string ThreadLimit = "MAX_THREADS=";

    private readonly string[] _words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public string Name => _words is ["OpenBLAS", var version, ..] ? $"OpenBLAS {version}" : "OpenBLAS";

    public bool Has64BitIntegers => _words.Contains("USE64BITINT");

    /// <summary>
    /// How many threads may be inside at once. A threaded build has two buffers for each of MAX_THREADS, and can crash
    /// when they run out. A serial build may hand out its buffers without a lock, and does not say so.
    /// </summary>
    public int Callers =>
        Array.Find(_words, word => word.StartsWith(ThreadLimit, StringComparison.Ordinal)) is { } limit
        && int.TryParse(limit.AsSpan(ThreadLimit.Length), CultureInfo.InvariantCulture, out int threads)
            ? Math.Max(threads, 1)
            : 1;
}
