namespace FastKernelCore.Cli;

/// <summary>
/// A file that a command will write: checked before the work starts, and replaced whole or not at all.
/// </summary>
internal sealed class OutputFile
{
    private readonly string _path;

    /// <param name="path">Where to write.</param>
    /// <param name="others">The command's other files, none of which may be overwritten.</param>
    public OutputFile(string path, params string?[] others)
    {
        if (path == "-")
            throw new UsageException("This output needs the name of a file, not '-'.");
        _path = path;
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new IOException($"Cannot write '{path}': it is a folder.");
        string real = RealPath.Of(path);
        string folder = Path.GetDirectoryName(real)!;
        StringComparer names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (Array.Find(others, IsTheOutput) is string same)
            throw new UsageException($"Writing '{path}' would overwrite '{same}', which this command also uses.");
        if (!Directory.Exists(folder))
            throw new IOException($"Cannot write '{path}': its folder does not exist.");
        if (AtomicFile.IsDevice(Path.GetFullPath(path)) || AtomicFile.IsDevice(real))
            return;
        try
        {
            string probe = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
            File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot write '{path}': no file can be created in its folder.", error);
        }

        bool IsTheOutput(string? other) =>
            other is not null && names.Equals(real, RealPath.Of(other is "-" ? "/dev/stdin" : other));
    }

    public void Write(Action<Stream> write, CancellationToken cancellation) => AtomicFile.Write(_path, stream =>
    {
        write(stream);
        cancellation.ThrowIfCancellationRequested();
    });

    public void WriteText(Action<TextWriter> write, CancellationToken cancellation) => Write(stream =>
    {
        using StreamWriter writer = Terminal.Writer(stream);
        write(writer);
    }, cancellation);
}
