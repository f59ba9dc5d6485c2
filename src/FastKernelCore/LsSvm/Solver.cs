namespace FastKernelCore;

/// <summary>How the fixed-size system is solved.</summary>
public enum Solver
{
    /// <summary>Whichever is estimated to be faster.</summary>
    Automatic,

    /// <summary>Accumulates the normal equations and factors them: O(nm²).</summary>
    Direct,

    /// <summary>Conjugate gradients with a Nyström preconditioner (Falkon): O(m³), and O(nm) a step.</summary>
    ConjugateGradients,
}
