namespace FastKernelCore.Cli.Tests;

/// <summary>A test that starts ranks on this machine, skipped where MPICH is missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class MpichFactAttribute : FactAttribute
{
    public const string Launcher = "/usr/bin/mpirun.mpich";

    public MpichFactAttribute()
    {
        if (!File.Exists(Launcher))
            Skip = $"Needs {Launcher}, from the package mpich.";
    }
}
