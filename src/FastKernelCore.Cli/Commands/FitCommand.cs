using System.Diagnostics;

namespace FastKernelCore.Cli;

/// <summary>What train and reduce share: open the data, fit in memory or in batches, save, and print.</summary>
internal abstract class FitCommand : Verb
{
    private const int SingleSampleRows = 4096;
    private readonly Option<string> _output;
    private readonly Option<bool> _json;
    private readonly Option<double?> _single;

    protected FitCommand(
        string name, string description, string sigmaDefault, string scaleDefault, params string[] examples)
        : base(name, description, examples)
    {
        _output = Output("MODEL", "The model file to write.", required: true);
        _json = Json();
        Fitting = new FitArguments(this, sigmaDefault, scaleDefault);
        Centers = new CenterArguments(this);
        Stream = Flag("--stream", "Read the data in batches, in flat memory. Default: only if it would not fit.");
        _single = Positive("--single", "TOLERANCE",
            "Score in single precision, if no output moves by more than this share of its spread. "
            + "Without a value: 1e-4, or for train whatever is small beside the model's own error, "
            + "at a lower cost if need be.");
        _single.Arity = ArgumentArity.ZeroOrOne;
    }

    protected abstract ReadingArguments Reading { get; }

    protected FitArguments Fitting { get; }

    protected CenterArguments Centers { get; }

    protected Option<bool> Stream { get; }

    /// <summary>The files that the command reads.</summary>
    protected virtual string?[] Inputs(Call call) => [.. Reading.Paths(call), call.Get(Centers.File)];

    protected string ModelPath(Call call) => call.Get(_output)!;

    protected void CheckShared(Call call, string? defaultSelector)
    {
        Fitting.Kernel.Check(call);
        Centers.Check(call, defaultSelector);
        if (Inputs(call).Count(path => path == "-") > 1)
            throw new UsageException("Only one file can be standard input.");
    }

    /// <summary>
    /// With the shared options, as far as a check needs them. One row stands in for a file of centers.
    /// </summary>
    protected TOptions BeforeReading<TOptions>(Call call, TOptions options)
        where TOptions : FitOptions => With(call, options, Centers.Make(call, _ => new Rows(new double[1], 1)));

    protected TOptions WithShared<TOptions>(Call call, TrainingFile file, TOptions options)
        where TOptions : FitOptions =>
        With(call, options, Centers.Make(call, path => Reading.ReadCenters(call, path, file.Schema)));

    /// <summary>
    /// Fits plain rows, and times it. <paramref name="streamed"/> is null for a method that needs all at once.
    /// </summary>
    protected Fitted Fit(Call call, TrainingFile file, Func<RowBatch, Model> inMemory, Func<Model>? streamed) =>
        Finished(call, file, Fit(call, file.BytesInMemory, file.ReadAll, inMemory, streamed));

    /// <summary>Reads all rows and fits them, or streams them if that is asked or they take too many bytes.</summary>
    protected Fitted Fit<TRows>(
        Call call, long bytes, Func<TRows> read, Func<TRows, Model> inMemory, Func<Model>? streamed)
    {
        // A fit holds a scaled copy of the rows and its own matrices too.
        long maxBytes = Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4, 8L * Array.MaxLength);
        bool streams = streamed is not null && (call.Has(Stream) || bytes > maxBytes);
        if (streams && !call.Has(Stream))
            call.Terminal.Say($"The rows would take {bytes >> 20} MB, so --stream is on.");
        try
        {
            if (streams)
                return Fitted.Timed(streamed!, streamed: true);
            TRows rows = read();
            return Fitted.Timed(() => inMemory(rows), streamed: false);
        }
        catch (OutOfMemoryException error) when (error is not InsufficientMemoryException)
        {
            string orStream = streams || streamed is null ? "" : ", or --stream";
            throw new InsufficientMemoryException($"The memory ran out. Try fewer --centers{orStream}.", error);
        }
    }

    /// <summary>The model in the precision that was asked for, with its schema.</summary>
    protected Fitted Finished(Call call, TrainingFile file, Fitted fitted)
    {
        Model model = fitted.Model.Schema is null ? fitted.Model.WithSchema(file.Schema) : fitted.Model;
        bool isDefault = model.Report.Committee is not null;
        if (call.Has(_single) && (model.Precision == Precision.Double || isDefault))
            model = model.ToSingle(fitted.SampleOf(file, SingleSampleRows).Rows, call.Get(_single) ?? 1e-4);
        return fitted with { Model = model };
    }

    /// <summary>Single precision without a tolerance is left to the fit.</summary>
    protected Precision FitsFor(Call call) =>
        call.Has(_single) && call.Get(_single) is null ? Precision.Single : Precision.Double;

    protected void Save(Call call, TrainingFile file, Fitted fitted, OutputFile output)
    {
        output.Write(fitted.Model.Save, call.Cancellation);
        foreach (string note in fitted.Model.Report.Notes)
            call.Terminal.Say($"note: {note}");
        string[] warnings = [.. fitted.Model.Report.Warnings.Select(warning => warning.Message)];
        call.Terminal.Warn(warnings);
        IEnumerable<string> dataWarnings = fitted.IsTyped ? file.TypedWarnings : file.Warnings;
        Facts facts = ModelFacts.Of(fitted.Model)
            .Add("fitSeconds", fitted.Time.TotalSeconds)
            .AddDetail("streamed", fitted.Streamed)
            .AddDetail("warnings", Facts.Messages(dataWarnings.Concat(warnings)));
        if (fitted.Job is MpiJob job)
            facts.Add("ranks", job.Ranks).Add("bytesSent", job.BytesSent);
        facts.Print(call.Terminal, call.Has(_json));
    }

    private TOptions With<TOptions>(Call call, TOptions options, Selector? selector)
        where TOptions : FitOptions => (TOptions)((FitOptions)Fitting.Apply(call, options) with
        {
            Centers = call.Get(Centers.Count),
            Selector = selector,
        });

    protected sealed record Fitted(Model Model, TimeSpan Time, bool Streamed)
    {
        /// <summary>Set if ranks shared the rows.</summary>
        public MpiJob? Job { get; init; }

        /// <summary>A sample of all ranks' rows, since this one cannot read the others'.</summary>
        public RowBatch? Drawn { get; init; }

        /// <summary>Whether the fit read typed columns, rather than 0/1 columns and means.</summary>
        public bool IsTyped { get; init; }

        public static Fitted Timed(Func<Model> fit, bool streamed)
        {
            long start = Stopwatch.GetTimestamp();
            Model model = fit();
            return new Fitted(model, Stopwatch.GetElapsedTime(start), streamed);
        }

        /// <summary>Some training rows, as the model takes them.</summary>
        public RowBatch SampleOf(TrainingFile file, int maxRows) =>
            IsTyped ? Sample.OfTyped(file, Model.Schema!, Drawn, maxRows) : Sample.Of(file, Drawn, maxRows);
    }
}
