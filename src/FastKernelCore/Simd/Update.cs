namespace FastKernelCore;

/// <summary>How a product enters its result.</summary>
internal enum Update
{
    Assign,
    Add,
    Subtract,
}
