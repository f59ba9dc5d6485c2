namespace FastKernelCore;

internal readonly struct DifferenceStep : IStep
{
    public static bool Subtracts => true;

    public static bool LoadsVectors => false;
}
