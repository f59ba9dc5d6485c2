namespace FastKernelCore;

internal readonly struct WeightedSumSink : ISink
{
    public static bool Sums => true;
}
