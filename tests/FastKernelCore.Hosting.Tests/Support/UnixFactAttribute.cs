namespace FastKernelCore.Hosting.Tests;

public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Links need a privilege on Windows." : null;
}
