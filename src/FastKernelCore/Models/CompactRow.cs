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

    /// <summary>Refuses a wrong length or column.</summary>
    internal void CheckShape(int inputs)
    {
        if (!IsSparse)
            Guard.Length(Values.Length, inputs, "row");
        for (int cell = 0; cell < Columns.Length; cell++)
        {
            int previous = cell > 0 ? Columns[cell - 1] : -1;
            if (Columns[cell] <= previous || Columns[cell] >= inputs)
            {
                throw new ArgumentException(
                    $"Cell {cell} of the sparse row is in column {Columns[cell]}; columns must rise, from 0 to "
                    + $"{inputs - 1}.");
            }
        }
    }

    /// <summary>Throws for the first value that is not usable.</summary>
    internal void RefuseValues(Schema? schema, bool allowGaps)
    {
        int[] columns = IsSparse ? Columns.ToArray() : [.. Enumerable.Range(0, Values.Length)];
        string[]? names = schema is null ? null : Array.ConvertAll(columns, column => schema.Inputs[column].Name);
        string name = IsSparse ? "the sparse row's values" : "row";
        Guard.Finite(Values, Values.Length, name, columnNames: names, allowGaps: allowGaps);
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
