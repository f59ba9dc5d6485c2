namespace FastKernelCore;

/// <summary>One way to find a projection: its name, its algorithm, its defaults and the options it honours.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="Solve">The algorithm.</param>
/// <param name="Selector">Its own selector; null if it takes no centers.</param>
internal sealed record ProjectionMethod(string Name, Func<ProjectionFit, Projection> Solve, Selector? Selector = null)
{
    /// <summary>Plain PCA, which takes no kernel.</summary>
    public bool IsLinear { get; init; }

    /// <summary>Whether it centres by default.</summary>
    public bool SubtractsMean { get; init; } = true;

    /// <summary>A manifold map, which has no mean to subtract and no variance to explain.</summary>
    public bool IsManifold { get; init; }

    public bool TakesAlpha { get; init; }

    /// <summary>Zhang's methods, whose α also chooses rows.</summary>
    public bool DropsRows { get; init; }

    public bool Diffuses { get; init; }

    public Projection Fit(Rows rows, ProjectionOptions? options, CancellationToken cancellation) =>
        Run(ProjectionFit.Start(this, rows, options, cancellation));

    public Projection Fit(IRowSource source, ProjectionOptions? options, CancellationToken cancellation) =>
        Run(ProjectionFit.Start(this, source, options, cancellation));

    public void Check(ProjectionOptions options)
    {
        CheckRanges(options);
        KernelKind kind = options.Kernel?.Kind ?? options.KernelKind;
        bool radial = kind.IsRadial();
        bool refusesKernel = IsLinear && kind != KernelKind.Linear;
        Selector? selector = options.Selector ?? Selector;
        string? fault = options switch
        {
            { Components: not null, Variance: not null } =>
                "takes a number of components or a share of variance, not both",
            { Alpha: not null } when !TakesAlpha => "takes no alpha; pca, apca, kpca and akpca do",
            { Alpha: not null } and ({ Components: not null } or { Variance: not null }) when !DropsRows =>
                "takes only one of a number of components, a share of variance and alpha",
            { Centers: not null } or { Selector: not null } when Selector is null => "takes no centers and no selector",
            { Tolerance: not null } when selector is null => "takes no tolerance",
            { Tolerance: not null } when !selector.TakesTolerance =>
                $"takes a tolerance only with the greedy, rpcholesky or gain selector, not with {selector}",
            { Kernel: not null } or { KernelKind: not KernelKind.Gaussian } when refusesKernel =>
                "takes no kernel; kpca does",
            { SigmaRule: not SigmaRule.TotalVariance } when IsLinear || !radial || options.Kernel is not null =>
                "takes a sigma rule only for a Gaussian or Laplacian kernel whose sigma is not given",
            { DiffusionSteps: not null } or { DensityExponent: not null } when !Diffuses =>
                "takes no diffusion steps and no density exponent",
            { Variance: not null } when IsManifold => "explains no variance; give a number of components",
            { SubtractMean: not null } when IsManifold =>
                "has no mean to subtract, so centring cannot be turned on or off",
            _ when IsManifold && !radial => "needs a Gaussian or Laplacian kernel",
            _ => null,
        };
        if (fault is not null)
            throw new ArgumentException($"The method {Name} {fault}.", nameof(options));
    }

    private static void CheckRanges(ProjectionOptions options)
    {
        void Refuse(string rule, double? value) =>
            throw new ArgumentOutOfRangeException(nameof(options), $"{rule}, but is {Guard.Text(value!.Value)}.");

        if (options.Components < 1)
            Refuse("The number of components must be at least 1", options.Components);
        if (options.Variance is not (null or (> 0 and <= 1)))
            Refuse("The share of variance must be above 0 and at most 1", options.Variance);
        if (options.Tolerance is not (null or (>= 0 and < 1)))
            Refuse("The tolerance must be from 0 to below 1", options.Tolerance);
        if (options.Alpha is not (null or (> 0 and < 1)))
            Refuse("Alpha must be between 0 and 1", options.Alpha);
        if (options.DiffusionSteps < 1)
            Refuse("The diffusion steps must be at least 1", options.DiffusionSteps);
        if (options.DensityExponent is not (null or (>= 0 and <= 1)))
            Refuse("The density exponent must be from 0 to 1", options.DensityExponent);
    }

    /// <summary>Solves, and ends the fit however that goes.</summary>
    private Projection Run(ProjectionFit fit)
    {
        using (fit.Run)
            return Solve(fit);
    }
}
