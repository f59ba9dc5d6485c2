namespace FastKernelCore;

/// <summary>What a property or field of a record holds.</summary>
internal enum MemberKind
{
    Number,
    Boolean,
    Time,

    /// <summary>A duration, or a time of day.</summary>
    Duration,
    Text,
    Enum,
}
