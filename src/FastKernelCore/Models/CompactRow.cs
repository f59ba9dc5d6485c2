namespace FastKernelCore;

/// <summary>
/// One value for each of <see cref="Model.Columns"/>. It is a view, and copies nothing.
/// </summary>
/// <remarks>
/// A value is a number, Unix seconds for a time, or a category's level: its place as
/// <see cref="SchemaColumn.IndexOf"/> gives it, or −1 for a new one. NaN is a missing value. For a model without a
/// schema, this is the row of features.
/// </remarks>
public readonly ref struct CompactRow
{
    /// <summary>A row with every value.</summary>
    public CompactRow(ReadOnlySpan<double> values) => Values = values;

    /// <summary>A sparse row, which is 0 in every column but these.</summary>
    /// <param name="columns">Places among the input columns, from 0 and rising.</param>
    /// <param name="values">One for each.</param>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public CompactRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        Guard.Length(values.Length, columns.Length, nameof(values));
        Columns = columns;
        Values = values;
        IsSparse = true;
    }

    internal ReadOnlySpan<double> Values { get; }

    internal ReadOnlySpan<int> Columns { get; }

    internal bool IsSparse { get; }

    /// <summary>Refuses a wrong length or column, an infinity, and a gap unless those are allowed.</summary>
    internal void Check(int inputs, bool allowGaps)
    {
        if (!IsSparse)
            Guard.Length(Values.Length, inputs, "row");
        for (int cell = 0; cell < Columns.Length; cell++)
        {
            if (Columns[cell] >= inputs || Columns[cell] <= (cell > 0 ? Columns[cell - 1] : -1))
            {
                throw new ArgumentException(
                    $"Cell {cell} of the sparse row is in column {Columns[cell]}; columns must rise, from 0 to "
                    + $"{inputs - 1}.");
            }
        }
        Guard.Finite(
            Values, Math.Max(Values.Length, 1), IsSparse ? "the sparse row's values" : "row", allowGaps: allowGaps);
    }

    /// <summary>Writes every value of a checked row.</summary>
    internal void CopyTo(Span<double> values)
    {
        if (!IsSparse)
        {
            Values.CopyTo(values);
            return;
        }
        values.Clear();
        for (int cell = 0; cell < Columns.Length; cell++)
            values[Columns[cell]] = Values[cell];
    }
}
