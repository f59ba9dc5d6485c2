namespace FastKernelCore.Data;

/// <summary>Where a table comes from, as messages name it: one file, or several.</summary>
internal abstract class Origin : IDisposable
{
    public string Name { get; protected init; } = "";

    /// <summary>What a line is called in messages.</summary>
    public string LineName { get; set; } = "line";

    /// <summary>What was passed over to get at the table.</summary>
    public List<string> Warnings { get; protected init; } = [];

    public CancellationToken Cancellation { get; protected init; }

    /// <summary>A file, standard input, or the Parquet files of a folder.</summary>
    public static Origin Of(string path, DataOptions options, CancellationToken cancellation) => Folders.IsFolder(path)
        ? new ShardSet([path], ranks: null, cancellation)
        : Input.Open(path, options, cancellation);

    /// <summary>Finds the format and the columns.</summary>
    /// <param name="options">What the user has settled.</param>
    /// <param name="schema">The model's columns, when the rows are to be scored.</param>
    public abstract Layout ReadLayout(DataOptions options, Schema? schema = null);

    /// <summary>The file and the line, for a <see cref="RecordReader.Line"/>.</summary>
    public virtual string Place(long line) => $"{Name}, {LineName} {line}";

    public BadDataException Error(string cause) => new($"{Name}: {cause}");

    public BadDataException Error(long line, string cause) => new($"{Place(line)}: {cause}");

    public abstract void Dispose();
}
