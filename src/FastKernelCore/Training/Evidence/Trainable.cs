namespace FastKernelCore;

/// <summary>What a descent may move, besides the zoom.</summary>
[Flags]
internal enum Trainable
{
    None = 0,
    Penalty = 1,
    Warps = 2,
    Mix = 4,
    Centers = 8,
    All = Penalty | Warps | Mix | Centers,
}
