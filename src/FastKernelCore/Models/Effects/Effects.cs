namespace FastKernelCore;

/// <summary>Why a model answers as it does: for each row a base, and an effect for each input column.</summary>
public sealed class Effects
{
    internal Effects(IReadOnlyList<string> columns, double[] bases, Rows values)
    {
        Columns = columns;
        Bases = bases;
        Values = values;
    }

    /// <summary>The names of the model's input columns, in the order of a row's effects.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>For each row, what its effects are added to.</summary>
    public IReadOnlyList<double> Bases { get; }

    /// <summary>One row of effects for each of the table's.</summary>
    public Rows Values { get; }

    /// <summary>The columns with a row's largest effects, up or down, in that order. None has the effect 0.</summary>
    /// <param name="row">Counted from 0.</param>
    /// <param name="count">The most columns to name.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row, or the count is negative.</exception>
    public string[] Reasons(int row, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Values.Count, nameof(row));
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        IEnumerable<int> largest = Enumerable.Range(0, Columns.Count)
            .Where(column => Values[row][column] != 0)
            .OrderByDescending(column => Math.Abs(Values[row][column]));
        return [.. largest.Take(count).Select(column => Columns[column])];
    }
}
