namespace FastKernelCore.Cli;

internal sealed class ReduceCommand : FitCommand
{
    private readonly Option<string?> _method;
    private readonly Option<int?> _components, _steps;
    private readonly Option<double?> _variance, _tolerance, _alpha, _density;
    private readonly Option<bool> _center, _noCenter;
    private readonly Option<SigmaRule?> _sigmaRule;

    public ReduceCommand()
        : base("reduce", "Fit a projection: PCA, kernel PCA or a manifold map.", "by --sigma-rule", "none",
            "fkc reduce data.csv --target label --components 5 -o kpca.fkc",
            "fkc reduce data.csv --method nystrom --select kmeans --centers 300 --scale standard -o kpca.fkc")
    {
        _method = Word("--method", "Default: greedy.", ReduceMethod.All.Select(method => method.Name));
        _components = Whole("--components", "K", "The number of components. Default: 10.");
        _variance = Number(
            "--variance", "SHARE", "Instead: the fewest components that explain this share of the variance.",
            "above 0 and up to 1", x => x is > 0 and <= 1);
        _tolerance = Number(
            "--tolerance", "SHARE", "Pivoting stops when this share of the trace is left. Default: 0.01.",
            "from 0 to below 1", x => x is >= 0 and < 1);
        _alpha = Share(
            "--alpha", "SHARE", "The share of the variance that may be lost. Default for apca and akpca: 0.1.");
        _center = Flag("--center", "Subtract the mean in feature space. The default, except for eskpca.");
        _noCenter = Flag("--no-center", "Do not subtract it.");
        _sigmaRule = Choice("--sigma-rule", "How sigma is derived from the rows. Default: variance.",
            ("variance", SigmaRule.TotalVariance), ("mean", SigmaRule.MeanDistance),
            ("covariance", SigmaRule.CovarianceNorm), ("median", SigmaRule.MedianDistance));
        _steps = Whole("--diffusion-steps", "T", "The steps of diffusion's random walk. Default: 1.");
        _density = Number("--density-exponent", "A", "How far diffusion divides out the density. Default: 0.",
            "from 0 to 1", x => x is >= 0 and <= 1);
        Reading = new ReadingArguments(
            this, "A column to leave out of the fit, by name or number from 1. Default: none.");
    }

    protected override ReadingArguments Reading { get; }

    public override void Run(Call call)
    {
        var method = ReduceMethod.Named(call.Get(_method) ?? "greedy");
        Check(call, method);
        CheckShared(call, method.Selector);
        OutputFile output = new(ModelPath(call), Inputs(call));

        using TrainingFile file = Reading.OpenToFit(call, unsupervised: true);
        Fitting.WarnOfSpread(call, file);
        ProjectionOptions options = WithShared(call, file, new ProjectionOptions
        {
            Components = call.Get(_components),
            Variance = call.Get(_variance),
            Tolerance = call.Get(_tolerance),
            Alpha = call.Get(_alpha),
            SubtractMean = call.Has(_center) || call.Has(_noCenter) ? call.Has(_center) : null,
            DiffusionSteps = call.Get(_steps),
            DensityExponent = call.Get(_density),
            SigmaRule = call.Get(_sigmaRule) ?? SigmaRule.TotalVariance,
            FeatureNames = file.Schema.FeatureNames,
        });
        Fitted fitted = Fit(call, file,
            table => method.Fit(table.Rows, options, call.Cancellation),
            method.Stream is null ? null : () => method.Stream(file, options, call.Cancellation));
        Save(call, file, fitted, output);
    }

    private void Check(Call call, ReduceMethod method)
    {
        Need(Takes.Kernel, [.. Fitting.Kernel.All, _sigmaRule]);
        Need(Takes.Centers, [.. Centers.All, _tolerance]);
        Need(Takes.Alpha, _alpha);
        Need(Takes.Variance, _variance);
        Need(Takes.Centring, _center, _noCenter);
        call.RefuseIf(method.Name != "diffusion", "needs --method diffusion", _steps, _density);
        bool isRadial = Fitting.Kernel.Kind(call) is not (KernelKind.Linear or KernelKind.Polynomial);
        if (method.Name is "diffusion" or "eigenmap" && !isRadial)
            throw new UsageException($"--method {method.Name} needs a gaussian or laplacian kernel.");
        call.AtMostOne(_components, _variance);
        if (method.Name is "pca" or "kpca")
            call.AtMostOne(_components, _variance, _alpha);
        call.AtMostOne(_center, _noCenter);
        call.RefuseIf(method.Stream is null, "needs --method greedy, nystrom or rskpca", Stream);
        bool findsSigma = Fitting.Kernel.LeavesSigma(call);
        bool pivots = Centers.Chosen(call, method.Selector) is "greedy" or "rpcholesky" or "gain";
        call.RefuseIf(!findsSigma, "applies only where a sigma is needed and not given", _sigmaRule);
        call.RefuseIf(!pivots, "needs --select greedy, rpcholesky or gain", _tolerance);
        call.Refuse("applies only to train; --ignore leaves a column out", Reading.Weights);

        void Need(Takes group, params Option[] options) =>
            call.RefuseIf(!method.Takes.HasFlag(group), $"does not apply to --method {method.Name}", options);
    }
}
