namespace FastKernelCore;

internal readonly struct LaneProductStep : IStep
{
    public static bool Subtracts => false;

    public static bool LoadsVectors => true;
}
