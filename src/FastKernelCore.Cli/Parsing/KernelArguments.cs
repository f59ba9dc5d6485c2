namespace FastKernelCore.Cli;

/// <summary>The options that describe a kernel.</summary>
internal sealed class KernelArguments(Verb verb, string sigmaDefault)
{
    private readonly Option<KernelKind?> _kind = verb.Choice(
        "--kernel", "Gaussian, also called rbf, unless the fit learns its own.",
        ("gaussian", KernelKind.Gaussian), ("rbf", KernelKind.Gaussian), ("laplacian", KernelKind.Laplacian),
        ("matern32", KernelKind.Matern32), ("matern52", KernelKind.Matern52),
        ("linear", KernelKind.Linear), ("polynomial", KernelKind.Polynomial));
    private readonly Option<double?> _sigma = verb.Number(
        "--sigma", "S", $"The kernel's width. Default: {sigmaDefault}.", "from 1e-150 to 1e150",
        x => x is >= 1e-150 and <= 1e150);
    private readonly Option<double?> _gamma = verb.Number(
        "--gamma", "G", "1 / (2 sigma^2); or a polynomial's factor, by default 1 / the mean of |x|^2.",
        "from 1e-300 to 1e299", x => x is >= 1e-300 and <= 1e299);
    private readonly Option<int?> _degree =
        verb.Whole("--degree", "P", "A polynomial's degree. Default: 3.", max: 64);
    private readonly Option<double?> _offset =
        verb.Number("--offset", "C", "A polynomial's constant. Default: 1.", "from 0", x => x >= 0);

    public Option[] All => [_kind, _sigma, _gamma, _degree, _offset];

    public KernelKind Kind(Call call) => call.Get(_kind) ?? KernelKind.Gaussian;

    /// <summary>Whether the fit is left to find a sigma.</summary>
    public bool LeavesSigma(Call call) =>
        Kind(call) is not (KernelKind.Linear or KernelKind.Polynomial) && !call.Has(_sigma) && !call.Has(_gamma);

    public void Check(Call call)
    {
        KernelKind kind = Kind(call);
        call.AtMostOne(_sigma, _gamma);
        call.RefuseIf(kind != KernelKind.Polynomial, "needs --kernel polynomial", _degree, _offset);
        bool hasSigma = kind is not (KernelKind.Linear or KernelKind.Polynomial);
        bool hasGamma = kind is KernelKind.Gaussian or KernelKind.Polynomial;
        call.RefuseIf(!hasSigma, "needs a gaussian or laplacian kernel, or a matern one", _sigma);
        call.RefuseIf(!hasGamma, "needs a gaussian or polynomial kernel", _gamma);
    }

    /// <summary>Gives the kernel, or what is known of it if the fit is to find the rest.</summary>
    public FitOptions Apply(Call call, FitOptions options)
    {
        if (Make(call) is { } kernel)
            return options with { Kernel = kernel };
        if (!call.Has(_kind))
            return options;
        return options with
        {
            KernelKind = Kind(call),
            PolynomialDegree = call.Get(_degree),
            PolynomialOffset = call.Get(_offset),
        };
    }

    private Kernel? Make(Call call) => (Kind(call), call.Get(_sigma), call.Get(_gamma)) switch
    {
        (KernelKind.Gaussian, double sigma, _) => Kernel.Gaussian(sigma),
        (KernelKind.Gaussian, _, double gamma) => Kernel.GaussianFromGamma(gamma),
        (KernelKind.Laplacian, double sigma, _) => Kernel.Laplacian(sigma),
        (KernelKind.Matern32, double sigma, _) => Kernel.Matern32(sigma),
        (KernelKind.Matern52, double sigma, _) => Kernel.Matern52(sigma),
        (KernelKind.Polynomial, _, double gamma) =>
            Kernel.Polynomial(call.Get(_degree) ?? 3, gamma, call.Get(_offset) ?? 1),
        (_, null, null) => null,
        _ => throw new UsageException($"There is no --kernel {Kind(call)}."),
    };
}
