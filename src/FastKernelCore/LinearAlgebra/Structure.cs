namespace FastKernelCore;

/// <summary>What a product may skip.</summary>
[Flags]
internal enum Structure
{
    General = 0,

    /// <summary>Only the result's lower triangle is needed; what stands above it afterwards is undefined.</summary>
    LowerResult = 1,

    /// <summary>The right operand is upper triangular, and holds zeros below its diagonal.</summary>
    UpperRight = 2,
}
