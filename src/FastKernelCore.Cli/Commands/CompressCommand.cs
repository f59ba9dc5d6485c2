namespace FastKernelCore.Cli;

internal sealed class CompressCommand : Verb
{
    private const int MaxRows = 10_000;
    private readonly Argument<string> _model;
    private readonly ReadingArguments _reading;
    private readonly Option<string> _output;
    private readonly Option<int?> _centers, _seed, _threads;
    private readonly Option<double?> _maxError;
    private readonly Option<bool> _json;

    public CompressCommand()
        : base("compress",
            "Make a model faster: the same function on fewer centers, fitted on rows like those it will score.",
            "fkc compress model.fkc data.csv --centers 32 -o small.fkc",
            "fkc compress kpca.fkc data.csv --max-error 0.01 -o small.fkc")
    {
        _model = File("MODEL", "A model file.");
        _reading = new ReadingArguments(this, "A column that is no feature, in a file without names.");
        _output = Output("SMALL", "The model file to write.", required: true);
        _centers = Whole("--centers", "M", "The most centers to keep.");
        _maxError = Positive(
            "--max-error", "E", "Keep the fewest centers whose outputs differ by at most this share of their spread.");
        _seed = Seed();
        _threads = Threads();
        _json = Json();
    }

    public override void Run(Call call)
    {
        if (!call.Has(_centers) && !call.Has(_maxError))
            throw new UsageException("Give --centers M or --max-error E.");
        var output = new OutputFile(call.Get(_output)!, call.Get(_model), _reading.Path(call));
        Model model = ModelArgument.Load(call.Get(_model));
        using ScoringFile file = _reading.OpenToScore(call, model, withTargets: false);
        var options = new CompressionOptions
        {
            Centers = call.Get(_centers),
            MaxError = call.Get(_maxError),
            Seed = call.Get(_seed) ?? 0,
            Threads = call.Get(_threads) ?? 0,
            Progress = call.Terminal,
        };
        Rows rows = Reservoir(file, model.Features, options.Seed);
        call.Terminal.Warn(file.Warnings);
        Model small = model.Compress(rows, options, call.Cancellation);
        output.Write(small.Save, call.Cancellation);
        foreach (string note in small.Report.Notes)
            call.Terminal.Say($"note: {note}");
        ModelFacts.Of(small).Print(call.Terminal, call.Has(_json));
    }

    /// <summary>A uniform sample in one pass, since the file may be standard input.</summary>
    private static Rows Reservoir(ScoringFile file, int features, int seed)
    {
        var random = new Random(seed);
        List<double[]> rows = [];
        long seen = 0;
        foreach (RowBatch batch in file.ReadBatches())
        {
            for (int i = 0; i < batch.Rows.Count; i++, seen++)
            {
                if (seen < MaxRows)
                    rows.Add(batch.Rows[i].ToArray());
                else if (random.NextInt64(seen + 1) is < MaxRows and long place)
                    batch.Rows[i].CopyTo(rows[(int)place]);
            }
        }
        return rows.Count > 0 ? new Rows([.. rows]) : new Rows(ReadOnlyMemory<double>.Empty, features);
    }
}
