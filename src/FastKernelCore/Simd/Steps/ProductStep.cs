namespace FastKernelCore;

internal readonly struct ProductStep : IStep
{
    public static bool Subtracts => false;

    public static bool LoadsVectors => false;
}
