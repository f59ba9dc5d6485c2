namespace FastKernelCore;

/// <summary>What a projection's expansion holds after its components.</summary>
internal enum ProjectionForm
{
    /// <summary>Nothing.</summary>
    Plain,

    /// <summary>The axes are orthonormal about a mean μ, and one more output is ‖μ‖² − 2μ·φ(x).</summary>
    Orthonormal,

    /// <summary>One more output, with positive coefficients, divides the components. All intercepts are 0.</summary>
    Ratio,
}
