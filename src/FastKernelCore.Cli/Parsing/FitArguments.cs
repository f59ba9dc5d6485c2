namespace FastKernelCore.Cli;

/// <summary>The options of every command that fits: the kernel, scaling, the seed and threads.</summary>
internal sealed class FitArguments(Verb verb, string sigmaDefault, string scaleDefault)
{
    public KernelArguments Kernel { get; } = new(verb, sigmaDefault);

    private readonly Option<Scaling?> _scale = verb.Choice(
        "--scale", $"Whether features are standardised. Default: {scaleDefault}.",
        ("standard", Scaling.Standard), ("none", Scaling.None));
    private readonly Option<int?> _seed = verb.Seed();
    private readonly Option<int?> _threads = verb.Threads();

    public TOptions Apply<TOptions>(Call call, TOptions options)
        where TOptions : FitOptions => (TOptions)(Kernel.Apply(call, options) with
        {
            Scaling = call.Get(_scale),
            Seed = call.Get(_seed) ?? 0,
            Threads = call.Get(_threads) ?? 0,
            Progress = call.Terminal,
        });

    /// <summary>For a fit that does not scale by default.</summary>
    public void WarnOfSpread(Call call, TrainingFile file)
    {
        if (call.Get(_scale) != Scaling.Standard && file.SpreadWarning is string warning)
            call.Terminal.Warn([warning]);
    }
}
