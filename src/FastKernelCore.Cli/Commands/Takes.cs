namespace FastKernelCore.Cli;

/// <summary>The groups of options that a projection method can honour.</summary>
[Flags]
internal enum Takes
{
    Nothing = 0,
    Kernel = 1,
    Centers = 2,
    Alpha = 4,
    Variance = 8,
    Centring = 16,
}
