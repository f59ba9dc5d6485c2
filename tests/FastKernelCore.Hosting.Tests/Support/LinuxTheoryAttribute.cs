namespace FastKernelCore.Hosting.Tests;

public sealed class LinuxTheoryAttribute : TheoryAttribute
{
    /// <param name="asRoot">Whether the test needs the right to give files away.</param>
    public LinuxTheoryAttribute(bool asRoot = false) => Skip =
        !OperatingSystem.IsLinux() ? "Needs Linux." : asRoot && !Environment.IsPrivilegedProcess ? "Needs root." : null;
}
