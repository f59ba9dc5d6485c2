namespace FastKernelCore;

/// <summary>Named, typed columns of one length. Immutable and safe on any thread.</summary>
/// <remarks>Its memory is in proportion to its cells; for a sparse block, to the cells that are not 0.</remarks>
public sealed partial class Table
{
    private readonly TableColumn[] _columns;
    private readonly SchemaNames _names;

    /// <summary>Puts columns side by side. They are shared, not copied.</summary>
    /// <exception cref="ArgumentException">There is no column, a name repeats, or the lengths differ.</exception>
    public Table(params IEnumerable<TableColumn> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        _columns = [.. columns];
        if (_columns.Length == 0 || Array.Exists(_columns, column => column is null))
            throw new ArgumentException("A table needs at least one column, and none may be null.", nameof(columns));

        TableColumn first = _columns[0];
        if (Array.Find(_columns, column => column.Count != first.Count) is { } odd)
        {
            throw new ArgumentException(
                $"Column '{odd.Name}' has {odd.Count} rows, but '{first.Name}' has {first.Count}.", nameof(columns));
        }

        _names = new SchemaNames(Array.ConvertAll(_columns, column => column.Name), nameof(columns));
        Columns = _columns.AsReadOnly();
    }

    /// <summary>The number of rows.</summary>
    public int Count => _columns[0].Count;

    /// <summary>The columns, in their order.</summary>
    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>For a table from a file: what was skipped or guessed in reading it, one sentence each.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Set if the table was read from a file.</summary>
    internal FileFacts? File { get; init; }

    /// <summary>The column of this name, as written or else in another letter case.</summary>
    /// <exception cref="ArgumentException">There is no such column.</exception>
    public TableColumn this[string name] => IndexOf(name) is >= 0 and int index
        ? _columns[index]
        : throw new ArgumentException($"The table has no column '{name}'.", nameof(name));

    /// <summary>The place of a name in <see cref="Columns"/>; −1 if absent. Allocates nothing.</summary>
    public int IndexOf(ReadOnlySpan<char> name) => _names.IndexOf(name);

    /// <summary>Copies the rows with the given numbers, in that order.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row.</exception>
    public Table Gather(ReadOnlySpan<int> rows)
    {
        foreach (int row in rows)
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Count, nameof(rows));
        int[] wanted = rows.ToArray();
        return new Table(_columns.Select(column => column.Gather(wanted))) { File = File, Warnings = Warnings };
    }
}
