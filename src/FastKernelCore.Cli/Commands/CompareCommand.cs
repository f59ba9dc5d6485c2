using System.Text.Json.Nodes;

namespace FastKernelCore.Cli;

internal sealed class CompareCommand : Verb
{
    private readonly Option<string> _output;
    private readonly Option<bool> _json, _noTarget;
    private readonly Option<int?> _components, _sample;
    private readonly Option<double?> _maxError;
    private readonly FitArguments _fitting;
    private readonly ReadingArguments _reading;

    public CompareCommand()
        : base("compare", "Write a page that sets the projection methods side by side.",
            "fkc compare data.csv -o report.html",
            "fkc compare data.csv --no-target --scale standard --components 3 -o report.html")
    {
        _output = Output("REPORT.html", "The page to write.", required: true);
        _json = Json();
        _components = Whole("--components", "K", "The components that are compared. Default: 5.");
        _maxError = Positive(
            "--max-error", "SHARE", "The error against exact kernel PCA that is good enough. Default: 0.05.");
        _sample = Whole(
            "--sample", "N", "The most rows to use; a third of them are held out. Default: 3000.", Comparison.MinRows);
        _fitting = new FitArguments(this, "the root of the total variance", "none");
        _noTarget = Flag("--no-target", "Every column is a feature.");
        _reading = new ReadingArguments(
            this, "The column that colours the pictures, and is no feature. Default: the last.");
    }

    public override void Run(Call call)
    {
        _fitting.Kernel.Check(call);
        call.RefuseIf(call.Has(_noTarget), "contradicts --no-target", _reading.Target, _reading.Task);
        call.Refuse("applies only to train; --ignore leaves a column out", _reading.Weights);
        var output = new OutputFile(call.Get(_output)!, _reading.Path(call));

        using TrainingFile file = _reading.OpenToFit(call, unsupervised: call.Has(_noTarget));
        if (!call.Has(_noTarget))
            call.Terminal.Say($"{file.TaskReason} The target only colours the pictures; see --no-target.");
        _fitting.WarnOfSpread(call, file);
        var options = new ProjectionOptions { Components = call.Get(_components) ?? 5 };
        options = _fitting.Apply(call, options);
        RowBatch sample = Sample.Of(file, call.Get(_sample) ?? 3000, options.Seed);
        var comparison = new Comparison(sample, options, call.Get(_maxError) ?? 0.05, call.Cancellation);
        call.Terminal.Warn(comparison.Warnings);
        string page = ComparePage.Render(_reading.Path(call), file, comparison);
        output.WriteText(writer => writer.Write(page), call.Cancellation);
        Summary(comparison).Print(call.Terminal, call.Has(_json));
    }

    private static Facts Summary(Comparison comparison) => new Facts()
        .Add("rows", comparison.Exact.Model.Report.Rows)
        .Add("heldOutRows", comparison.HeldOut.Rows.Count)
        .Add("sigma", comparison.Exact.Model.Kernel.Sigma)
        .Add("components", comparison.Exact.Model.Components)
        .Add("method", comparison.Choice.Method)
        .Add("selector", comparison.Choice.Model.Report.Selector)
        .Add("centers", comparison.Choice.Model.Centers)
        .Add("error", Facts.Number(comparison.Choice.Error))
        .AddDetail("trials", new JsonArray([.. comparison.Trials.Select(trial => new JsonObject
        {
            ["method"] = trial.Method,
            ["selector"] = trial.Model.Report.Selector,
            ["fitCenters"] = trial.Centers,
            ["centers"] = trial.Model.Centers,
            ["error"] = Facts.Number(trial.Error),
            ["neighborAccuracy"] = trial.NeighborAccuracy,
            ["linearAccuracy"] = trial.LinearAccuracy,
            ["fitSeconds"] = trial.FitSeconds,
            ["p50Microseconds"] = trial.Microseconds,
        })]));
}
