namespace FastKernelCore.Benchmarks;

internal enum Language
{
    DotNet,
    Python,
    R,
}
