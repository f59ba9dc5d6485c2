namespace FastKernelCore.Cli;

internal sealed class BenchCommand : Verb
{
    private readonly Argument<string> _model;
    private readonly Option<double?> _seconds;
    private readonly Option<bool> _json;

    public BenchCommand()
        : base("bench", "Time a model's scoring on this machine, on one thread.", "fkc bench model.fkc")
    {
        _model = File("MODEL", "A model file.");
        _seconds = Number(
            "--seconds", "S", "How long to measure. Default: 1.", "above 0 and up to 3600", x => x is > 0 and <= 3600);
        _json = Json();
    }

    public override void Run(Call call)
    {
        Model model = ModelArgument.Load(call.Get(_model));
        var timer = new ScoringTimer(model, model.GetCenters(), call.Cancellation);
        var half = TimeSpan.FromSeconds((call.Get(_seconds) ?? 1) / 2);
        Latency latency = timer.OneRow(half);
        new Facts()
            .Add("centers", model.Centers)
            .Add("features", model.Features)
            .Add("precision", model.Precision.ToString().ToLowerInvariant())
            .Add("vectorBits", Platform.VectorBits)
            .Add("calls", latency.Calls)
            .Add("p50Microseconds", latency.Median)
            .Add("p99Microseconds", latency.P99)
            .Add("p999Microseconds", latency.P999, label: "p99.9 microseconds")
            .Add("bytesPerCall", latency.BytesPerCall)
            .Add("callsPerSecond", Math.Round(latency.CallsPerSecond))
            .Add("batchRowsPerSecond", Math.Round(timer.BatchRowsPerSecond(half)))
            .Print(call.Terminal, call.Has(_json));
    }
}
