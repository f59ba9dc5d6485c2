namespace FastKernelCore;

internal readonly struct StoreSink : ISink
{
    public static bool Sums => false;
}
