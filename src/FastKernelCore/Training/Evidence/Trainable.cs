namespace FastKernelCore;

/// <summary>What a descent may move, besides the zoom.</summary>
[Flags]
internal enum Trainable
{
    None = 0,
    Penalty = 1,
    Widths = 2,
    Bends = 4,
    Mix = 8,
    Centers = 16,
    All = Penalty | Widths | Bends | Mix | Centers,
}
