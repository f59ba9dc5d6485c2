namespace FastKernelCore;

/// <summary>What every fit takes. Each option has a working default.</summary>
public abstract record FitOptions
{
    private protected FitOptions()
    {
    }

    /// <summary>
    /// The kernel, acting on scaled features. By default one of <see cref="KernelKind"/> is made to suit the data.
    /// </summary>
    public Kernel? Kernel { get; init; }

    /// <summary>
    /// The family, when <see cref="Kernel"/> is not given. Default Gaussian, or the choice of a fit that learns its
    /// features. A polynomial's gamma is then the inverse of the scaled rows' mean squared norm.
    /// </summary>
    /// <remarks>
    /// Setting it, even to Gaussian, selects the papers' LS-SVM. To copy or clear it, use
    /// <see cref="GivenKernelKind"/>.
    /// </remarks>
    public KernelKind KernelKind { get => GivenKernelKind ?? KernelKind.Gaussian; init => GivenKernelKind = value; }

    /// <summary>
    /// <see cref="KernelKind"/> as it was set, or null, which leaves the choice to the fit. Unlike that property, it
    /// can be read and set again without changing the fit.
    /// </summary>
    public KernelKind? GivenKernelKind { get; init; }

    /// <summary>The degree of a polynomial that is asked for by <see cref="KernelKind"/>. Default 3.</summary>
    public int? PolynomialDegree { get; init; }

    /// <summary>The constant of a polynomial that is asked for by <see cref="KernelKind"/>. Default 1.</summary>
    public double? PolynomialOffset { get; init; }

    /// <summary>
    /// How features are scaled. By default an LS-SVM learns or standardises them, and a projection does not.
    /// </summary>
    public Scaling? Scaling { get; init; }

    /// <summary>The most centers to keep. Centers that add nothing to the others' span are dropped.</summary>
    public int? Centers { get; init; }

    /// <summary>How centers are picked. By default the method's own way.</summary>
    public Selector? Selector { get; init; }

    /// <summary>What the report's warnings call the features. By default they are numbered.</summary>
    public IReadOnlyList<string>? FeatureNames { get; init; }

    /// <summary>The seed of every random choice. Default 0; the same seed gives the same model.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use; 0, the default, for every core. The model does not depend on it.</summary>
    public int Threads { get; init; }

    /// <summary>Told how far the fit has come, possibly from other threads.</summary>
    public IProgress<FitProgress>? Progress { get; init; }

    /// <summary>The family that the caller has named, by itself or as a kernel.</summary>
    internal KernelKind? GivenKind => Kernel?.Kind ?? GivenKernelKind;

    /// <summary>The given kernel, or one of the given family that suits the scaled rows.</summary>
    internal Kernel KernelFor(Rows rows, SigmaRule rule = SigmaRule.TotalVariance) => Kernel ?? KernelKind switch
    {
        KernelKind.Linear => Kernel.Linear,
        KernelKind.Polynomial => Polynomial(gamma: InverseMeanSquaredNorm(rows)),
        _ => Kernel.Radial(KernelKind, Bandwidth.Sigma(rows, rule)),
    };

    /// <summary>Refuses what no fit could honour, before any work is done.</summary>
    internal void CheckShared()
    {
        string? fault = this switch
        {
            { Kernel: not null, KernelKind: not KernelKind.Gaussian } when Kernel.Kind != KernelKind =>
                $"The options give the kernel {Kernel} and also the kind {KernelKind}.",
            { PolynomialDegree: not null } or { PolynomialOffset: not null }
                when Kernel is not null || KernelKind != KernelKind.Polynomial =>
                "A polynomial's degree and offset need the kind Polynomial, and no kernel beside them.",
            { Scaling: { } scaling } when !Enum.IsDefined(scaling) => $"There is no scaling {scaling}.",
            _ => null,
        };
        if (fault is not null)
            throw new ArgumentException(fault);

        // The kernel's factory checks the degree and the offset.
        _ = Polynomial(gamma: 1);
    }

    private static double InverseMeanSquaredNorm(Rows rows) =>
        rows.Count / Math.Max(Vectors.Dot(rows.Values.Span, rows.Values.Span), 1e-280);

    private Kernel Polynomial(double gamma) => Kernel.Polynomial(PolynomialDegree ?? 3, gamma, PolynomialOffset ?? 1);
}
