namespace FastKernelCore;

/// <summary>
/// Kingravi's worst-case errors of replacing each row by its shadow center. They hold for any data and any sigma.
/// </summary>
/// <remarks>
/// K is the kernel matrix over n, not centred; φ is the kernel's value at the distance σ/ℓ. No property or method
/// allocates.
/// </remarks>
public sealed class ShadowBounds
{
    /// <summary>The bounds for <see cref="Selectors.Shadow"/> with this ℓ.</summary>
    /// <exception cref="ArgumentException">
    /// The kernel is linear or polynomial, or ℓ is not a finite number above 0.
    /// </exception>
    public ShadowBounds(KernelKind kind = KernelKind.Gaussian, double ell = 4)
    {
        Guard.Positive(ell, nameof(ell));

        // −log φ.
        double exponent = kind switch
        {
            KernelKind.Gaussian => 0.5 / (ell * ell),
            KernelKind.Laplacian => 1 / ell,
            KernelKind.Matern32 or KernelKind.Matern52 => Kernel.Radial(kind, ell).Exponent<double>([1], [0]),
            _ => throw new ArgumentException(
                $"Shadows need a Gaussian, Laplacian or Matérn kernel, not {kind}.", nameof(kind)),
        };

        // Neither Matérn kernel is steeper than 1 / (√2 σ), and a pair's distance moves by at most 2σ / ℓ.
        Eigenvalues = (kind == KernelKind.Gaussian ? 1 : 2) / (ell * ell);

        // 1 − exp(−x) by tanh, which does not cancel for a small x.
        double tanh = Math.Tanh(exponent / 2);
        Discrepancy = Math.Sqrt(4 * tanh / (1 + tanh));
    }

    /// <summary>Theorem 5.1: the MMD between the rows and the weighted centers is at most √(2(1 − φ)).</summary>
    public double Discrepancy { get; }

    /// <summary>
    /// Theorem 5.2: Σ (λᵢ − λ̄ᵢ)² over the eigenvalues of K is at most 1/ℓ² (Gaussian) or 2/ℓ² (the
    /// others).
    /// </summary>
    public double Eigenvalues { get; }

    /// <summary>
    /// Theorem 5.3: the operator Σ φ(x) φ(x)ᵀ / n moves by at most 2√(2(1 − φ)) in the Hilbert–Schmidt
    /// norm.
    /// </summary>
    public double Operator => 2 * Discrepancy;

    /// <summary>
    /// Theorem 5.4: the projector on the first D axes moves by at most <see cref="Operator"/> / δ, with δ = gap / 2.
    /// </summary>
    /// <param name="gap">The D-th eigenvalue of K less the next one.</param>
    /// <returns>
    /// The bound; <see langword="null"/> unless <see cref="Operator"/> is below δ / 2, as the theorem needs.
    /// </returns>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The gap is not from 0 to 1, as that of K, which is divided by n, is.
    /// </exception>
    public double? Subspace(double gap)
    {
        if (gap is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(gap), $"The gap must be from 0 to 1, but is {Guard.Text(gap)}. Divide eigenvalues by n.");
        }
        return Operator < gap / 4 ? 2 * Operator / gap : null;
    }
}
