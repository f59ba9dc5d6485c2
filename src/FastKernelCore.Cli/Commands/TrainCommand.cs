using System.Diagnostics;
using System.Text.RegularExpressions;

namespace FastKernelCore.Cli;

internal sealed class TrainCommand : FitCommand
{
    private const int ReportRows = 20_000;

    public static readonly (string Word, Coding Value)[] Codings =
        [("ovo", Coding.OneVersusOne), ("ovr", Coding.OneVersusRest), ("moc", Coding.MinimumOutput)];

    private readonly Option<Learning?> _learn;
    private readonly Option<bool> _ordered, _mpi;
    private readonly Option<LsSvmMethod?> _method;
    private readonly Option<double?> _cost;
    private readonly Option<Coding?> _coding;
    private readonly Option<TuningSearch?> _tune;
    private readonly Option<int?> _folds;
    private readonly Option<Loss?> _loss;
    private readonly Option<Solver?> _solver;
    private readonly Option<string[]> _classWeights;
    private readonly Option<string> _report, _reportOn;

    public TrainCommand()
        : base("train", "Fit a classifier or regressor (LS-SVM), and learn or tune whatever is not given.",
            "learned", "learned, or standard under --learn none",
            "fkc train data.csv -o model.fkc",
            "fkc train data.csv --target price --ignore id --centers 500 --report report.html -o model.fkc",
            "mpirun -n 4 fkc train shards/*.csv --mpi -o model.fkc")
    {
        _learn = Choice("--learn",
            "Learn the features' metric and the centers, the metric alone, or nothing, as the papers do. Default: all; "
            + "none if a kernel, sigma, selector, centers file or scale is given.",
            ("all", Learning.All), ("metric", Learning.Metric), ("none", Learning.None));
        _ordered = Flag("--ordered", "Neighbouring rows are alike, as in a time series: validate on whole stretches of rows.");
        _method = Choice("--method", "Fit on some centers (default), or on every row.",
            ("fixed-size", LsSvmMethod.FixedSize), ("exact", LsSvmMethod.Exact));
        _cost = Positive("--cost", "C", "The inverse of the ridge penalty. Default: tuned.");
        _coding = Choice("--coding", "One versus one (default), one versus rest, or minimum output codes.", Codings);
        _tune = Choice("--tune", "Search sigma with every cost at once (default), or anneal.",
            ("path", TuningSearch.Path), ("csa", TuningSearch.Annealing));
        _folds = Whole("--folds", "V", "The folds of cross-validation. Default: leave-one-out, or 10 for csa.", least: 2);
        _loss = Choice("--loss", "Default: squared. The others resist outliers.",
            ("squared", Loss.Squared), ("l1", Loss.Absolute), ("huber", Loss.Huber));
        _solver = Choice("--solver", "Direct, or conjugate gradients. Default: whichever costs less.",
            ("auto", Solver.Automatic), ("direct", Solver.Direct), ("cg", Solver.ConjugateGradients));
        _classWeights = Texts("--class-weights", "balanced|LABEL=W,...", "Weigh the classes equally, or as given.");
        _report = Text("--report", "REPORT.html", "Write a page: how good the model is, what it has learned, and where it errs.");
        _reportOn = Text("--report-on", "FILE", "Test rows for that page. Default: the training rows.");
        _mpi = Flag("--mpi", "Share the files among the ranks that MPICH's mpirun has started. Rank 0 writes the model.");
        Reading =
            new ReadingArguments(this, "What to predict, by name or number from 1; several for regression. Default: the last.");
    }

    protected override ReadingArguments Reading { get; }

    public override void Run(Call call)
    {
        if (call.Has(_mpi))
        {
            MpiRun.Share(call, lead: job => Train(call, job), help: Help);
            return;
        }
        MpiRun.RefuseUnshared();
        Train(call, job: null);
    }

    protected override string?[] Inputs(Call call) => [.. base.Inputs(call), call.Get(_reportOn)];

    /// <summary>What every rank but the first does. It needs no file but its own shards.</summary>
    private void Help(Call call, MpiJob job)
    {
        using TrainingFile file = Reading.OpenToFit(call, unsupervised: false, job);
        job.Fit(file, Fitting.Apply(call, new LsSvmOptions()), call.Cancellation);
    }

    private void Train(Call call, MpiJob? job)
    {
        CheckShared(call, defaultSelector: null);
        LsSvmOptions given = CheckedOptions(call);
        call.RefuseIf(!call.Has(_report), "needs --report", _reportOn);
        OutputFile output = new(ModelPath(call), Inputs(call));
        OutputFile? report = call.Get(_report) is string path ? new OutputFile(path, [.. Inputs(call), ModelPath(call)]) : null;

        using TrainingFile file = Reading.OpenToFit(call, unsupervised: false, job);
        call.Terminal.Say(file.TaskReason);
        bool classify = file.Task == DataTask.Classify;
        call.RefuseIf(!classify, "applies only to classification; see --task", _coding, _classWeights);
        LsSvmOptions options = WithShared(call, file, WithColumns(call, file, given));
        var test = call.Get(_reportOn) is string testPath ? Reading.ReadTestRows(call, testPath, file) : default;
        CancellationToken stop = call.Cancellation;
        LsSvmOptions Own(RowBatch table) => options with { Weights = table.Weights, Groups = table.Groups };
        Model Streamed() => classify ? LsSvm.Classify(file, options, stop) : LsSvm.Regress(file, options, stop);

        Fitted Shared(MpiJob ranks)
        {
            long start = Stopwatch.GetTimestamp();
            (Model model, RowBatch drawn) = ranks.FitAndSample(file, options, stop)!.Value;
            TimeSpan time = Stopwatch.GetElapsedTime(start);
            return Finished(call, file, new(model, time, Streamed: true) { Job = ranks, Drawn = drawn });
        }

        Fitted fitted = job is not null ? Shared(job) : Fit(call, file,
            table => classify
                ? LsSvm.Classify(table.Rows, table.Labels.Span, Own(table), stop)
                : LsSvm.Regress(table.Rows, table.Targets.Span, Own(table), stop),
            options.CanStream ? Streamed : null);

        // Nothing is written until every rank is known to have ended well.
        job?.Finish();
        Save(call, file, fitted, output);
        if (report is null)
            return;
        (RowBatch rows, IReadOnlyList<string> classes) = call.Has(_reportOn)
            ? test
            : (Sample.Of(file, fitted.Drawn, ReportRows), file.ClassNames ?? []);
        string data = Reading.Path(call) + (Reading.Paths(call).Length is > 1 and int files ? $" and {files - 1} more" : "");
        string page = TrainPage.Render(data, fitted.Model, rows, classes, call.Get(_reportOn));
        report.WriteText(writer => writer.Write(page), stop);
    }

    private static Dictionary<int, double> ClassWeights(string[] lists, IReadOnlyList<string> classes)
    {
        Dictionary<int, double> weights = [];
        // A label may hold a comma, so only one that follows a weight ends a pair.
        foreach (string pair in lists.SelectMany(list => Regex.Split(list, "(?<==[^=,]*),")))
        {
            int sign = pair.LastIndexOf('=');
            if (sign < 1 || ParseNumber(pair[(sign + 1)..]) is not (> 0 and double weight))
                throw new UsageException($"--class-weights takes balanced, or weights above 0 as in a=5,b=1; not '{pair}'.");
            string name = pair[..sign].Trim();
            List<string> names = [.. classes];
            int label = names.Contains(name) ? names.IndexOf(name) : names.FindIndex(other =>
                other.Equals(name, StringComparison.OrdinalIgnoreCase) || ParseNumber(other) - ParseNumber(name) == 0);
            if (label < 0)
                throw new UsageException($"--class-weights names '{name}', but there are {string.Join(", ", names.Take(30))}.");
            if (!weights.TryAdd(label, weight))
                throw new UsageException($"--class-weights names '{name}' twice.");
        }
        return weights;
    }

    /// <summary>What the flags say without the data, so that a conflict is a fault of usage and costs no reading.</summary>
    private LsSvmOptions CheckedOptions(Call call)
    {
        var options = new LsSvmOptions
        {
            Learn = call.Get(_learn),
            Ordered = call.Has(_ordered),
            Method = call.Get(_method) ?? LsSvmMethod.FixedSize,
            Cost = call.Get(_cost),
            Precision = FitsFor(call),
            Coding = call.Get(_coding) ?? Coding.OneVersusOne,
            Search = call.Get(_tune) ?? TuningSearch.Path,
            Folds = call.Get(_folds),
            Loss = call.Get(_loss) ?? Loss.Squared,
            Solver = call.Get(_solver) ?? Solver.Automatic,
        };
        if (BeforeReading(call, options).Conflict() is string conflict)
            throw new UsageException(conflict);
        call.RefuseIf(!options.CanStream, LsSvmOptions.StreamNeeds, Stream, _mpi);

        // The library cannot tell a search that was asked for from its default, so this rule is fkc's own.
        bool centersKnown = options.Method == LsSvmMethod.Exact || call.Has(Centers.Count) || call.Has(Centers.File);
        bool allGiven = call.Has(_cost) && centersKnown && !Fitting.Kernel.LeavesSigma(call);
        call.RefuseIf(allGiven && options.Learn is null or Learning.None, "finds nothing left to tune", _tune, _folds);
        return options;
    }

    private LsSvmOptions WithColumns(Call call, TrainingFile file, LsSvmOptions options)
    {
        string[] weights = call.Get(_classWeights) ?? [];
        return options with
        {
            FeatureNames = file.Schema.FeatureNames,
            BalanceClasses = weights is ["balanced"],
            ClassWeights = weights is [] or ["balanced"] ? null : ClassWeights(weights, file.ClassNames!),
            ClassNames = file.ClassNames,
        };
    }
}
