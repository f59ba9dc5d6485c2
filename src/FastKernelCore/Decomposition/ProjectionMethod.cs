namespace FastKernelCore;

/// <summary>What sets a method's options apart: its name, its defaults and what it can honour.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="Selector">Its own selector; null if it takes no centers.</param>
internal sealed record ProjectionMethod(string Name, Selector? Selector = null)
{
    /// <summary>Plain PCA, which takes no kernel.</summary>
    public bool IsLinear { get; init; }

    /// <summary>Whether it centres by default; null for a manifold method, which has no mean and no variance.</summary>
    public bool? SubtractsMean { get; init; } = true;

    public bool TakesAlpha { get; init; }

    /// <summary>Zhang's methods, whose α also chooses rows.</summary>
    public bool DropsRows { get; init; }

    public bool Diffuses { get; init; }

    public void Check(ProjectionOptions options)
    {
        CheckRanges(options);
        KernelKind kind = options.Kernel?.Kind ?? options.KernelKind;
        bool radial = kind.IsRadial(), manifold = SubtractsMean is null;
        Selector? selector = options.Selector ?? Selector;
        string? fault = options switch
        {
            { Components: not null, Variance: not null } => "takes a number of components or a share of variance, not both",
            { Alpha: not null } when !TakesAlpha => "takes no alpha; pca, apca, kpca and akpca do",
            { Alpha: not null } and ({ Components: not null } or { Variance: not null }) when !DropsRows =>
                "takes only one of a number of components, a share of variance and alpha",
            { Centers: not null } or { Selector: not null } when Selector is null => "takes no centers and no selector",
            { Tolerance: not null } when selector is null => "takes no tolerance",
            { Tolerance: not null } when !selector.TakesTolerance =>
                $"takes a tolerance only with the greedy, rpcholesky or gain selector, not with {selector}",
            { Kernel: not null } or { KernelKind: not KernelKind.Gaussian } when IsLinear && kind != KernelKind.Linear =>
                "takes no kernel; kpca does",
            { SigmaRule: not SigmaRule.TotalVariance } when IsLinear || !radial || options.Kernel is not null =>
                "takes a sigma rule only for a Gaussian or Laplacian kernel whose sigma is not given",
            { DiffusionSteps: not null } or { DensityExponent: not null } when !Diffuses =>
                "takes no diffusion steps and no density exponent",
            { Variance: not null } when manifold => "explains no variance; give a number of components",
            { SubtractMean: not null } when manifold => "has no mean to subtract, so centring cannot be turned on or off",
            _ when manifold && !radial => "needs a Gaussian or Laplacian kernel",
            _ => null,
        };
        if (fault is not null)
            throw new ArgumentException($"The method {Name} {fault}.", nameof(options));
    }

    private static void CheckRanges(ProjectionOptions options)
    {
        (string Rule, double Value)? fault = options switch
        {
            { Components: int count and < 1 } => ("The number of components must be at least 1", count),
            { Variance: double share and not (> 0 and <= 1) } => ("The share of variance must be above 0 and at most 1", share),
            { Tolerance: double share and not (>= 0 and < 1) } => ("The tolerance must be from 0 to below 1", share),
            { Alpha: double share and not (> 0 and < 1) } => ("Alpha must be between 0 and 1", share),
            { DiffusionSteps: int steps and < 1 } => ("The diffusion steps must be at least 1", steps),
            { DensityExponent: double power and not (>= 0 and <= 1) } => ("The density exponent must be from 0 to 1", power),
            _ => null,
        };
        if (fault is var (rule, value))
            throw new ArgumentOutOfRangeException(nameof(options), $"{rule}, but is {Guard.Text(value)}.");
    }
}
