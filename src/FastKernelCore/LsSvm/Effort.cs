namespace FastKernelCore;

/// <summary>How much time the default fit spends. Each ends in one small model.</summary>
public enum Effort
{
    /// <summary>Every kind of member once.</summary>
    Normal,

    /// <summary>Two light members and a short reduction.</summary>
    Quick,

    /// <summary>More members and folds, longer descents, and a closer copy.</summary>
    Thorough,
}
