namespace FastKernelCore;

/// <summary>The only way in which a model's answer may move as one column rises.</summary>
public enum Monotone
{
    /// <summary>It never falls. For two classes, the answer is the probability of the second.</summary>
    Up,

    /// <summary>It never rises.</summary>
    Down,
}
