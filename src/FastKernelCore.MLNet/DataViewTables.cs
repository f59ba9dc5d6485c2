using FastKernelCore;
using FastKernelCore.MLNet;

namespace Microsoft.ML;

/// <summary>Turns ML.NET's data, and so a <c>DataFrame</c>, into a <see cref="Table"/>.</summary>
public static class DataViewTables
{
    /// <summary>Reads columns into memory, in one pass.</summary>
    /// <remarks>
    /// Text and keys become categories, a key by its value if it has one. Booleans, numbers and durations become
    /// numbers, and dates times. A vector of numbers becomes a column for each slot, named <c>vector.slot</c> or
    /// <c>vector[0]</c>; or one sparse block, if it has over 64 slots and nine tenths are 0. NaN, empty text, the key 0
    /// and a DataFrame's null are gaps.
    /// Cast a DataFrame to <see cref="IDataView"/> first, since it has a method of this name.
    /// </remarks>
    /// <param name="data">The rows.</param>
    /// <param name="columns">The columns to read; by default all that are not hidden.</param>
    /// <exception cref="ArgumentException">A column is absent or of another type, or a number is infinite.</exception>
    public static Table ToTable(this IDataView data, params IReadOnlyList<string> columns)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(columns);
        DataViewSchema.Column Named(string name) => data.Schema.GetColumnOrNull(name)
            ?? throw new ArgumentException($"There is no column '{name}'.", nameof(columns));

        DataViewSchema.Column[] wanted =
            columns.Count > 0 ? [.. columns.Select(Named)] : [.. data.Schema.Where(column => !column.IsHidden)];
        using DataViewRowCursor cursor = data.GetRowCursor(wanted);
        ColumnCollector[] collectors = Array.ConvertAll(wanted, column => ColumnCollector.For(data, cursor, column));
        while (cursor.MoveNext())
        {
            foreach (ColumnCollector collector in collectors)
                collector.AddRow();
        }
        return new Table(collectors.SelectMany(collector => collector.Build()));
    }
}
