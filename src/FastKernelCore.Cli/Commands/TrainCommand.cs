using System.Diagnostics;

namespace FastKernelCore.Cli;

internal sealed class TrainCommand : FitCommand
{
    private const int ReportRows = 20_000;

    public static readonly (string Word, Coding Value)[] Codings =
        [("ovo", Coding.OneVersusOne), ("ovr", Coding.OneVersusRest), ("moc", Coding.MinimumOutput)];

    private readonly Option<Learning?> _learn;
    private readonly Option<Effort?> _effort;
    private readonly Option<bool> _ordered, _mpi;
    private readonly Option<LsSvmMethod?> _method;
    private readonly Option<double?> _cost;
    private readonly Option<Coding?> _coding;
    private readonly Option<TuningSearch?> _tune;
    private readonly Option<int?> _folds;
    private readonly Option<Loss?> _loss;
    private readonly Option<Solver?> _solver;
    private readonly Option<string[]> _classWeights, _monotone;
    private readonly Option<string> _time, _report, _reportOn;

    public TrainCommand()
        : base("train", "Fit a classifier or regressor, and learn or tune whatever is not given.",
            "learned", "learned, or standard under --learn none",
            "fkc train data.csv -o model.fkc",
            "fkc train data.csv --target price --ignore id --centers 500 --report report.html -o model.fkc",
            "mpirun -n 4 fkc train shards/*.csv --mpi -o model.fkc")
    {
        _effort = Choice("--effort", "How much time the default fit spends. Default: normal.",
            ("quick", Effort.Quick), ("normal", Effort.Normal), ("thorough", Effort.Thorough));
        _learn = Choice("--learn",
            "In place of the default fit: search for the features' metric and the centers, for the metric alone, "
            + "or for neither, as the papers do. A kernel, sigma, selector, centers file or scale selects none.",
            ("all", Learning.All), ("metric", Learning.Metric), ("none", Learning.None));
        _ordered = Flag(
            "--ordered", "Neighbouring rows are alike, as in a time series: validate on whole stretches of rows.");
        _time =
            Text("--time", "COLUMN", "Validate on later rows than are fitted, and follow a trend if they prefer it.");
        _monotone =
            Texts("--monotone", "COLUMN=up|down,...", "The answer never falls, or never rises, with these columns.");
        _method = Choice("--method", "Fit on some centers (default), or on every row.",
            ("fixed-size", LsSvmMethod.FixedSize), ("exact", LsSvmMethod.Exact));
        _cost = Positive("--cost", "C", "The inverse of the ridge penalty. Default: tuned.");
        _coding = Choice("--coding", "One versus one (default), one versus rest, or minimum output codes.", Codings);
        _tune = Choice("--tune", "Search sigma with every cost at once (default), or anneal.",
            ("path", TuningSearch.Path), ("csa", TuningSearch.Annealing));
        _folds = Whole(
            "--folds", "V", "The folds of cross-validation. Default: leave-one-out, or 10 for csa.", min: 2);
        _loss = Choice("--loss",
            "Default: squared. l1 and huber resist outliers; the others are for targets that are never negative.",
            ("squared", Loss.Squared), ("l1", Loss.Absolute), ("huber", Loss.Huber),
            ("poisson", Loss.Poisson), ("gamma", Loss.Gamma), ("tweedie", Loss.Tweedie));
        _solver = Choice("--solver", "Direct, or conjugate gradients. Default: whichever costs less.",
            ("auto", Solver.Automatic), ("direct", Solver.Direct), ("cg", Solver.ConjugateGradients));
        _classWeights = Texts("--class-weights", "balanced|LABEL=W,...", "Weigh the classes equally, or as given.");
        _report = Text(
            "--report", "REPORT.html", "Write a page: how good the model is, what it has learned, and where it errs.");
        _reportOn = Text("--report-on", "FILE", "Test rows for that page. Default: the training rows.");
        _mpi = Flag(
            "--mpi", "Share the files among the ranks that MPICH's mpirun has started. Rank 0 writes the model.");
        Reading = new ReadingArguments(
            this, "What to predict, by name or number from 1; several for regression. Default: the last.");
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
        LsSvmOptions given = CheckedOptions(call);
        using TrainingFile file = Open(call, given, job);
        LsSvmOptions own = BeforeReading(call, given).UsesCommittee ? new() { Loss = given.Loss } : new();
        job.Fit(file, Fitting.Apply(call, own), call.Cancellation);
    }

    private void Train(Call call, MpiJob? job)
    {
        CheckShared(call, defaultSelector: null);
        LsSvmOptions given = CheckedOptions(call);
        call.RefuseIf(!call.Has(_report), "needs --report", _reportOn);
        OutputFile output = new(ModelPath(call), Inputs(call));
        OutputFile? report = null;
        if (call.Get(_report) is string reportPath)
            report = new OutputFile(reportPath, [.. Inputs(call), ModelPath(call)]);

        bool isDefault = BeforeReading(call, given).UsesCommittee;
        using TrainingFile file = Open(call, given, job);
        call.Terminal.Warn(isDefault ? file.TypedWarnings : file.Warnings);
        call.Terminal.Say(file.TaskReason);
        call.RefuseIf(
            file.Task != DataTask.Classify, "applies only to classification; see --task", _coding, _classWeights);
        Schema schema = isDefault ? file.TypedSchema : file.Schema;
        LsSvmOptions options = WithShared(call, file, WithColumns(call, file, given)) with
        {
            FeatureNames = isDefault ? null : schema.FeatureNames,
        };

        // The test rows are read first, so that a fault in them costs no fit.
        TestRows? test = null;
        if (call.Get(_reportOn) is string testPath)
            test = Reading.ReadTestRows(call, testPath, file, schema);
        Fitted fitted;
        if (job is not null)
            fitted = FitShared(call, file, options, job);
        else
            fitted = isDefault ? FitTyped(call, file, options) : FitRows(call, file, options);

        // Nothing is written until every rank is known to have ended well.
        job?.Finish();
        Save(call, file, fitted, output);
        if (report is null)
            return;

        // A model that knows no gaps needs them filled.
        if (test is not null && schema.KeepsGaps && !fitted.Model.Schema!.KeepsGaps)
            test = Reading.ReadTestRows(call, call.Get(_reportOn)!, file, fitted.Model.Schema);
        string page = Report(call, file, fitted, test);
        report.WriteText(writer => writer.Write(page), call.Cancellation);
    }

    /// <summary>The page, on the test rows or else on a sample of the training rows.</summary>
    private string Report(Call call, TrainingFile file, Fitted fitted, TestRows? test)
    {
        test ??= new TestRows(fitted.SampleOf(file, ReportRows), file.ClassNames ?? []);
        string[] paths = Reading.Paths(call);
        string data = paths.Length > 1 ? $"{paths[0]} and {paths.Length - 1} more" : paths[0];
        IEnumerable<string> warnings = fitted.IsTyped ? file.TypedWarnings : file.Warnings;
        return TrainPage.Render(data, warnings, fitted.Model, test.Rows, test.Classes, call.Get(_reportOn));
    }

    /// <summary>
    /// A loss with a log link settles the task, and a column that an option names stays though it counts rows.
    /// </summary>
    private TrainingFile Open(Call call, LsSvmOptions fit, MpiJob? job) =>
        Reading.OpenQuietly(call, job, options => options with
        {
            Task = fit.Loss.HasLogLink() ? options.Task ?? DataTask.Regress : options.Task,
            Keep = fit.Time is null ? options.Keep : [.. options.Keep, fit.Time],
        });

    private Fitted FitShared(Call call, TrainingFile file, LsSvmOptions options, MpiJob job)
    {
        long start = Stopwatch.GetTimestamp();
        (Model model, RowBatch drawn) = job.FitAndSample(file, options, call.Cancellation)!.Value;
        var fitted = new Fitted(model, Stopwatch.GetElapsedTime(start), Streamed: true);
        return Finished(call, file, fitted with { Job = job, Drawn = drawn, IsTyped = options.UsesCommittee });
    }

    private Fitted FitTyped(Call call, TrainingFile file, LsSvmOptions options)
    {
        CancellationToken stop = call.Cancellation;
        options = options.Checked();
        Model InMemory(Dataset data) => call.Has(Reading.Task)
            ? DefaultFit.Fit(data, options, stop)
            : TaskCheck.FitGuessed(data, options, stop);
        Model Streamed() => new CompactSource(file).Fit(options, stop)!.Value.Model;
        Fitted fitted = Fit(call, file.TypedBytes, file.ReadDataset, InMemory, Streamed);
        return Finished(call, file, fitted with { IsTyped = true });
    }

    private Fitted FitRows(Call call, TrainingFile file, LsSvmOptions options)
    {
        CancellationToken stop = call.Cancellation;
        bool classify = file.Task == DataTask.Classify;
        Model InMemory(RowBatch table)
        {
            LsSvmOptions own = options with { Weights = table.Weights, Groups = table.Groups };
            return classify
                ? LsSvm.Classify(table.Rows, table.Labels.Span, own, stop)
                : LsSvm.Regress(table.Rows, table.Targets.Span, own, stop);
        }

        Model Streamed() => classify ? LsSvm.Classify(file, options, stop) : LsSvm.Regress(file, options, stop);
        return Fit(call, file, InMemory, options.CanStream ? Streamed : null);
    }

    /// <summary>
    /// What the flags say without the data, so that a conflict is a fault of usage and costs no reading.
    /// </summary>
    private LsSvmOptions CheckedOptions(Call call)
    {
        var options = new LsSvmOptions
        {
            Learn = call.Get(_learn),
            Effort = call.Get(_effort) ?? Effort.Normal,
            Ordered = call.Has(_ordered),
            Time = call.Get(_time),
            Monotone = Pairs.Directions(call.Get(_monotone) ?? []),
            Method = call.Get(_method) ?? LsSvmMethod.FixedSize,
            Cost = call.Get(_cost),
            Precision = FitsFor(call),
            Coding = call.Get(_coding) ?? Coding.OneVersusOne,
            Search = call.Get(_tune) ?? TuningSearch.Path,
            Folds = call.Get(_folds),
            Loss = call.Get(_loss) ?? Loss.Squared,
            Solver = call.Get(_solver) ?? Solver.Automatic,
        };

        // The library cannot tell a coding or a solver that was asked for from its default.
        if ((call.Has(_coding) || call.Has(_solver)) && BeforeReading(call, options).UsesCommittee)
            options = options with { Learn = Learning.All };
        if (BeforeReading(call, options).Conflict() is string conflict)
            throw new UsageException(conflict);
        call.RefuseIf(!BeforeReading(call, options).CanStream, LsSvmOptions.StreamNeeds, Stream, _mpi);

        // The library cannot tell a search that was asked for from its default, so this rule is fkc's own.
        bool centersKnown = options.Method == LsSvmMethod.Exact || call.Has(Centers.Count) || call.Has(Centers.File);
        bool allGiven = call.Has(_cost) && centersKnown && !Fitting.Kernel.LeavesSigma(call);
        bool learnsNothing = options.Learn is null or Learning.None;
        call.RefuseIf(allGiven && learnsNothing, "finds nothing left to tune", _tune, _folds);
        return options;
    }

    private LsSvmOptions WithColumns(Call call, TrainingFile file, LsSvmOptions options)
    {
        string[] weights = call.Get(_classWeights) ?? [];
        return options with
        {
            BalanceClasses = weights is ["balanced"],
            ClassWeights = weights is [] or ["balanced"] ? null : Pairs.ClassWeights(weights, file.ClassNames!),
            ClassNames = file.ClassNames,
        };
    }
}
