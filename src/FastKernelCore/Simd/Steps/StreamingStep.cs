namespace FastKernelCore;

/// <summary>
/// A product whose row-major left operand comes from memory: the tile prefetches all rows of the next strip.
/// </summary>
internal readonly struct StreamingStep : IStep
{
    public static bool Subtracts => false;

    public static bool LoadsVectors => false;
}
