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

    /// <summary>The file and the line, for a <see cref="RecordReader.Line"/>.</summary>
    public virtual string Place(long line) => $"{Name}, {LineName} {line}";

    public BadDataException Error(string cause) => new($"{Name}: {cause}");

    public BadDataException Error(long line, string cause) => new($"{Place(line)}: {cause}");

    public abstract void Dispose();
}
