namespace FastKernelCore;

/// <summary>One named column of a <see cref="Table"/>. Immutable; the factory methods copy their values.</summary>
public abstract partial class TableColumn
{
    private protected TableColumn(string name, int count)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        Name = name;
        Count = count;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>The values in each row: 1, or the width of a sparse block.</summary>
    public virtual int Width => 1;

    /// <summary>Set if the column was read from a file.</summary>
    internal WrittenColumn? Written { get; init; }

    internal abstract TableColumn Gather(int[] rows);
}
