namespace FastKernelCore;

/// <summary>Work that its owner finishes alone if no helper comes.</summary>
internal interface ISharedWork
{
    /// <summary>Returns when nothing is left to take. It does not throw.</summary>
    void Help();
}
