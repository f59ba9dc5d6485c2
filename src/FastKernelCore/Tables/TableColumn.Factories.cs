using System.Numerics;

namespace FastKernelCore;

public abstract partial class TableColumn
{
    /// <summary>A column of numbers of any type. Null and NaN are gaps.</summary>
    /// <exception cref="ArgumentException">The name is empty, or a value is infinite.</exception>
    public static TableColumn Numbers<T>(string name, IEnumerable<T> values)
        where T : INumber<T> => Checked(name, Converted(values, double.CreateSaturating));

    /// <inheritdoc cref="Numbers{T}"/>
    public static TableColumn Numbers(string name, IEnumerable<double?> values) => Checked(name, WithGaps(values));

    /// <summary>A column of categories. Text is trimmed; null and empty text are gaps.</summary>
    /// <exception cref="ArgumentException">The name is empty.</exception>
    public static TableColumn Categories(string name, IEnumerable<string?> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var column = new CategoryBuilder();
        foreach (string? value in values)
            column.Add(value);
        return column.Build(name);
    }

    /// <summary>A column of points in time. Null is a gap.</summary>
    /// <remarks>A date or a <see cref="DateTime"/> of any kind counts as its clock shows it, as if in UTC.</remarks>
    /// <exception cref="ArgumentException">The name is empty.</exception>
    public static TableColumn Times(string name, IEnumerable<DateTime> values) =>
        Checked(name, Converted(values, CellValue.Of), MemberKind.Time);

    /// <inheritdoc cref="Times(string, IEnumerable{DateTime})"/>
    public static TableColumn Times(string name, IEnumerable<DateTime?> values) =>
        Checked(name, WithGaps(values), MemberKind.Time);

    /// <inheritdoc cref="Times(string, IEnumerable{DateTime})"/>
    public static TableColumn Times(string name, IEnumerable<DateTimeOffset> values) =>
        Checked(name, Converted(values, CellValue.Of), MemberKind.Time);

    /// <inheritdoc cref="Times(string, IEnumerable{DateTime})"/>
    public static TableColumn Times(string name, IEnumerable<DateTimeOffset?> values) =>
        Checked(name, WithGaps(values), MemberKind.Time);

    /// <inheritdoc cref="Times(string, IEnumerable{DateTime})"/>
    public static TableColumn Times(string name, IEnumerable<DateOnly> values) =>
        Checked(name, Converted(values, CellValue.Of), MemberKind.Time);

    /// <inheritdoc cref="Times(string, IEnumerable{DateTime})"/>
    public static TableColumn Times(string name, IEnumerable<DateOnly?> values) =>
        Checked(name, WithGaps(values), MemberKind.Time);

    /// <summary>A column of durations, which become numbers of seconds. Null is a gap.</summary>
    /// <exception cref="ArgumentException">The name is empty.</exception>
    public static TableColumn Durations(string name, IEnumerable<TimeSpan> values) =>
        Checked(name, Converted(values, CellValue.Of), MemberKind.Duration);

    /// <inheritdoc cref="Durations(string, IEnumerable{TimeSpan})"/>
    public static TableColumn Durations(string name, IEnumerable<TimeSpan?> values) =>
        Checked(name, WithGaps(values), MemberKind.Duration);

    /// <summary>A block of columns that are mostly 0, from compressed sparse rows as SciPy keeps them.</summary>
    /// <param name="name">The block's.</param>
    /// <param name="width">The number of its columns.</param>
    /// <param name="rowStarts">Where each row's cells start, from 0 on, and then the number of all cells.</param>
    /// <param name="indices">Each cell's column, from 0 and rising within a row.</param>
    /// <param name="values">Each cell's value. NaN is a gap.</param>
    /// <exception cref="ArgumentException">A length, a start or an index is wrong, or a value is infinite.</exception>
    public static TableColumn Sparse(
        string name, int width, ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
    {
        if (width < 1)
            throw new ArgumentException($"Column '{name}' needs a width of at least 1, not {width}.", nameof(width));
        if (indices.Length != values.Length)
            throw new ArgumentException($"Column '{name}' has {indices.Length} indices for {values.Length} values.");
        if (rowStarts is not [0, ..] || rowStarts[^1] != values.Length)
        {
            throw new ArgumentException(
                $"The row starts of column '{name}' must run from 0 to its {values.Length} values.", nameof(rowStarts));
        }

        var block = new SparseBuilder();
        for (int row = 0; row < rowStarts.Length - 1; row++)
        {
            int start = rowStarts[row];
            int end = rowStarts[row + 1];
            if (end < start || end > values.Length)
                throw BadCell(name, row, $"its cells would run from {start} to {end}, of {values.Length}");
            for (int cell = start; cell < end; cell++)
            {
                int index = indices[cell];
                if (index < 0 || index >= width)
                    throw BadCell(name, row, $"the index {index} is not from 0 to {width - 1}");
                if (cell > start && index <= indices[cell - 1])
                    throw BadCell(name, row, $"the index {index} follows {indices[cell - 1]}, but they must rise");
                if (Finite(name, row, values[cell]) != 0)
                    block.Add(index, values[cell]);
            }
            block.EndRow();
        }
        return block.Build(name, width);
    }

    /// <summary>A column that takes <paramref name="values"/> over, if none is infinite.</summary>
    internal static NumberColumn Checked(string name, double[] values, MemberKind kind = MemberKind.Number)
    {
        for (int row = 0; row < values.Length; row++)
            Finite(name, row, values[row]);
        return new NumberColumn(name, values)
        {
            IsTime = kind == MemberKind.Time,
            IsDuration = kind == MemberKind.Duration,
        };
    }

    /// <summary>The value, if it is finite or a gap.</summary>
    internal static double Finite(string name, long row, double value) => double.IsInfinity(value)
        ? throw BadCell(name, row, $"the value is {Guard.Text(value)}; give NaN for a gap")
        : value;

    private static ArgumentException BadCell(string name, long row, string fault) =>
        new($"Column '{name}', row {row} (counted from 0): {fault}.");

    private static double[] Converted<T>(IEnumerable<T> values, Func<T, double> convert)
    {
        ArgumentNullException.ThrowIfNull(values);
        return [.. values.Select(convert)];
    }

    private static double[] WithGaps<T>(IEnumerable<T?> values)
        where T : struct => Converted(values, value => value is T known ? CellValue.Of(known) : double.NaN);
}
