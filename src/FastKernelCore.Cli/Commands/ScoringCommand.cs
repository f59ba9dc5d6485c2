namespace FastKernelCore.Cli;

/// <summary>
/// What predict, transform and evaluate share: a model, and a file that passes through it in batches.
/// </summary>
internal abstract class ScoringCommand : Verb
{
    // Enough rows to pay for a task, and few enough that Ctrl-C is seen at once.
    private const int PartRows = 256;
    private readonly Argument<string> _model;
    private readonly Option<int?> _threads;

    protected ScoringCommand(string name, string description, string targetHelp, params string[] examples)
        : base(name, description, examples)
    {
        _model = File("MODEL", "A model file.");
        Reading = new ReadingArguments(this, targetHelp);
        _threads = Threads();
    }

    protected ReadingArguments Reading { get; }

    protected Model Load(Call call, bool projection)
    {
        Model model = ModelArgument.Load(call.Get(_model));
        bool isProjection = model is Projection;
        if (isProjection == projection)
            return Reading.Widened(call, model);
        string verb = isProjection ? "transform" : "predict";
        throw new UsageException($"'{call.Get(_model)}' is a {ModelFacts.Kind(model)}; use 'fkc {verb}' with it.");
    }

    /// <summary>Scores the parts of a batch on all threads, and gives their results in order.</summary>
    protected T[] InParts<T>(Call call, Dataset rows, Func<Dataset, T> score)
    {
        if (rows.Count is > 0 and <= PartRows)
            return [score(rows)];
        var results = new T[(rows.Count + PartRows - 1) / PartRows];
        int threads = Math.Min(call.Get(_threads) ?? int.MaxValue, Environment.ProcessorCount);
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = call.Cancellation };
        Parallel.For(0, results.Length, options, part =>
        {
            int first = part * PartRows;
            results[part] = score(rows.Slice(first, Math.Min(PartRows, rows.Count - first)));
        });
        return results;
    }

    /// <summary>One pass over the file, which shows each batch to the watch too.</summary>
    protected static IEnumerable<Dataset> Watched(ScoringFile file, RangeWatch watch)
    {
        foreach (Dataset batch in file.ReadDatasets())
        {
            watch.Add(batch);
            yield return batch;
        }
    }

    /// <summary>
    /// Writes one line for each row of the data, to <paramref name="path"/> or else to standard output.
    /// </summary>
    protected void WriteCsv(
        Call call, Model model, string? path, IEnumerable<string> header, Action<Dataset, CsvWriter> writeRows)
    {
        OutputFile? output = path is null or "-" ? null : new OutputFile(path, call.Get(_model), Reading.Path(call));
        using ScoringFile file = Reading.OpenToScore(call, model, withTargets: false);
        var watch = new RangeWatch(model);
        if (output is null)
            Write(call.Terminal.Output);
        else
            output.WriteText(Write, call.Cancellation);
        call.Terminal.Warn(file.Warnings.Concat(watch.Warnings.Select(warning => warning.Message)));

        void Write(TextWriter writer)
        {
            new CsvWriter(writer).WriteRow(header);
            foreach (Dataset batch in model is Projection ? file.ReadDatasets() : Watched(file, watch))
            {
                foreach (StringWriter part in InParts(call, batch, Format))
                    writer.Write(part.GetStringBuilder());
                writer.Flush();
            }
        }

        StringWriter Format(Dataset rows)
        {
            var text = new StringWriter();
            writeRows(rows, new CsvWriter(text));
            return text;
        }
    }
}
