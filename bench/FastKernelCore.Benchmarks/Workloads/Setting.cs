namespace FastKernelCore.Benchmarks;

/// <summary>An environment variable that a process starts with.</summary>
internal sealed record Setting(string Variable, string Value)
{
    public static Setting NoAvx512 { get; } = new("DOTNET_EnableAVX512", "0");

    public static Setting NoOpenBlas { get; } = new("FKC_OPENBLAS", "none");
}
