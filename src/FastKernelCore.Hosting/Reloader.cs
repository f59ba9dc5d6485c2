using System.Diagnostics;
using FastKernelCore.Interop;

namespace FastKernelCore.Hosting;

/// <summary>Keeps a served model in step with its file. One thread at a time calls <see cref="Poll"/>.</summary>
internal sealed class Reloader
{
    private readonly string _path;

    /// <summary>The file that need not be read again: it is serving, or has been refused twice.</summary>
    private FileStamp? _settled;

    /// <summary>The file that the last poll refused.</summary>
    private FileStamp? _refused;

    public Reloader(string path, ISlot slot, LoadReporter reporter)
    {
        _path = path;
        Slot = slot;
        Reporter = reporter;
        long start = Stopwatch.GetTimestamp();
        try
        {
            using FileStream file = Open();
            _settled = FileStamp.Of(file);
            Serve(file, start);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }

    public ISlot Slot { get; }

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
            Serve(file, start);
            _settled = stamp;
            _refused = null;
        }
        catch (Exception error)
        {
            // No failure may stop the host. Bad content is read twice, since a writer may finish within one tick of the
            // file's clock; any other failure may pass by itself, and is tried until it does.
            bool isNewFile = stamp != _refused;
            bool isBadContent = error is InvalidDataException or ArithmeticException;
            _settled = isBadContent && !isNewFile ? stamp : null;
            Reporter.Refused(error, isNewFile);
            _refused = stamp;
        }
    }

    private void Serve(FileStream file, long start)
    {
        Model model = Model.Load(file);

        // On Windows nobody can replace the file while it is open.
        file.Dispose();
        model.WarmUp();
        Slot.Put(model);
        Reporter.Loaded(model, Stopwatch.GetElapsedTime(start));
    }

    private FileStream Open() => BusyFile.Retry(
        () => new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
}
