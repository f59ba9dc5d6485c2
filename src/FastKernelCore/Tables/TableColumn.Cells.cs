using System.Globalization;

namespace FastKernelCore;

public abstract partial class TableColumn
{
    /// <summary>What the column holds.</summary>
    public ColumnKind Kind => this switch
    {
        CategoryColumn => ColumnKind.Category,
        SparseBlock => ColumnKind.Sparse,
        NumberColumn { IsTime: true } => ColumnKind.Time,
        _ => ColumnKind.Number,
    };

    /// <summary>A cell's number: Unix seconds for a time, and NaN for a gap. Allocates nothing.</summary>
    /// <param name="row">Counted from 0.</param>
    /// <param name="index">Which of a sparse block's <see cref="Width"/> columns.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    /// <exception cref="InvalidOperationException">The column holds categories.</exception>
    public double GetNumber(int row, int index = 0)
    {
        RequireCell(row, index);
        return this switch
        {
            NumberColumn numbers => numbers.Values[row],
            SparseBlock block => block.ValueAt(row, index),
            _ => throw new InvalidOperationException(
                $"Column '{Name}' holds categories, which {nameof(GetText)} gives."),
        };
    }

    /// <summary>A cell's level, or else its number or ISO 8601 time in the invariant culture; null for a gap.</summary>
    /// <inheritdoc cref="GetNumber" path="/param"/>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    public string? GetText(int row, int index = 0)
    {
        RequireCell(row, index);
        if (this is CategoryColumn categories)
            return categories.Levels.ElementAtOrDefault(categories.Codes[row]);
        double value = GetNumber(row, index);
        if (double.IsNaN(value))
            return null;
        return Kind == ColumnKind.Time ? IsoTime(value) : value.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>To the microsecond, which is what a double holds of a time in our centuries.</summary>
    private static string IsoTime(double seconds)
    {
        long ticks = DateTime.UnixEpoch.Ticks + (long)Math.Round(seconds * 1e6) * TimeSpan.TicksPerMicrosecond;
        return new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc)
            .ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFK", CultureInfo.InvariantCulture);
    }

    private void RequireCell(int row, int index)
    {
        if (row < 0 || row >= Count)
            throw new ArgumentOutOfRangeException(nameof(row), $"Column '{Name}' has {Count} rows, so no row {row}.");
        if (index < 0 || index >= Width)
        {
            throw new ArgumentOutOfRangeException(
                nameof(index), $"Column '{Name}' is {Width} wide, so has no index {index}.");
        }
    }
}
