using System.Diagnostics;
using FastKernelCore.Interop;

namespace FastKernelCore.Hosting;

/// <summary>Keeps a served model in step with its file. One thread at a time calls <see cref="Poll"/>.</summary>
internal sealed class Reloader<TModel>
    where TModel : Model
{
    private readonly string _path;
    private FileStamp? _settled, _refused;

    public Reloader(string path, LoadReporter reporter)
    {
        (_path, Reporter) = (path, reporter);
        long start = Stopwatch.GetTimestamp();
        try
        {
            using FileStream file = Open();
            _settled = FileStamp.Of(file);
            Served = new ServedModel<TModel>(Load(file));
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
        reporter.Loaded(Served.Current, Stopwatch.GetElapsedTime(start));
    }

    public ServedModel<TModel> Served { get; }

    public LoadReporter Reporter { get; }

    public void Poll()
    {
        FileStamp? stamp = null;
        long start = Stopwatch.GetTimestamp();
        try
        {
            using FileStream file = Open();
            stamp = FileStamp.Of(file);
            if (stamp == _settled)
                return;
            TModel model = Load(file);
            if (Difference(Served.Current, model) is string difference)
                throw new InvalidDataException(difference);
            (Served.Current, _settled, _refused) = (model, stamp, null);
            Reporter.Loaded(model, Stopwatch.GetElapsedTime(start));
        }
        catch (Exception error)
        {
            // No failure may stop the host. Bad content is read twice, since a writer may finish within one tick of the file's
            // clock; any other failure may pass by itself, and is tried until it does.
            _settled = error is InvalidDataException or ArithmeticException && stamp == _refused ? stamp : null;
            Reporter.Refused(error, isNewFile: stamp != _refused);
            _refused = stamp;
        }
    }

    private static TModel Load(FileStream file)
    {
        Model loaded = Model.Load(file);

        // On Windows nobody can replace the file while it is open.
        file.Dispose();
        TModel model = loaded as TModel
            ?? throw new InvalidDataException($"The file holds a {loaded.GetType().Name}, not a {typeof(TModel).Name}.");
        model.WarmUp();
        return model;
    }

    /// <summary>What would break code that works with the old model.</summary>
    private static string? Difference(Model old, Model next) => (old, next) switch
    {
        _ when old.GetType() != next.GetType() => $"The file holds a {next.GetType().Name}, not a {old.GetType().Name}.",
        _ when old.Features != next.Features => $"The new model takes {next.Features} features, not {old.Features}.",
        ({ Schema: not null }, { Schema: null }) => "The new model does not name its features, as the old one does.",
        ({ Schema: Schema a }, { Schema: Schema b }) when !a.HasSameFeatures(b) =>
            "The new model's features have other names, or another order.",
        (Regressor a, Regressor b) when a.Targets != b.Targets => $"The new model has {b.Targets} targets, not {a.Targets}.",
        (Projection a, Projection b) when a.Components != b.Components =>
            $"The new model has {b.Components} components, not {a.Components}.",
        (Projection { HasResidual: true }, Projection { HasResidual: false }) => "The new model gives no residual.",
        _ => null,
    };

    private FileStream Open() =>
        BusyFile.Retry(() => new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
}
