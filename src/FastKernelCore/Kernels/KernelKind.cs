namespace FastKernelCore;

/// <summary>A family of kernels.</summary>
public enum KernelKind
{
    /// <summary>exp(−‖x − y‖² / 2σ²), also called RBF.</summary>
    Gaussian,

    /// <summary>exp(−‖x − y‖₂ / σ). scikit-learn's Laplacian kernel uses the 1-norm instead.</summary>
    Laplacian,

    /// <summary>x·y.</summary>
    Linear,

    /// <summary>(gamma x·y + offset)^degree.</summary>
    Polynomial,

    /// <summary>(1 + s) exp(−s) for s = √3 ‖x − y‖ / σ: the Matérn kernel of order 3/2.</summary>
    Matern32,

    /// <summary>(1 + s + s² / 3) exp(−s) for s = √5 ‖x − y‖ / σ: the Matérn kernel of order 5/2.</summary>
    Matern52,
}
