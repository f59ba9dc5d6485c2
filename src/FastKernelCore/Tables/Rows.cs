using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>A read-only, row-major table of features: one row per observation.</summary>
/// <remarks>
/// One table holds at most <see cref="Array.MaxLength"/> values; use an <see cref="IRowSource"/> for more.
/// </remarks>
public readonly struct Rows
{
    /// <summary>Views <paramref name="values"/> as rows, without copying or allocating.</summary>
    /// <exception cref="ArgumentException">The values do not fill a whole number of rows.</exception>
    public Rows(ReadOnlyMemory<double> values, int columns)
    {
        Count = Guard.WholeRows(values.Length, columns, nameof(values));
        Values = values;
        Columns = columns;
    }

    /// <summary>Copies single-precision <paramref name="values"/> into new rows.</summary>
    /// <exception cref="ArgumentException">The values do not fill a whole number of rows.</exception>
    public Rows(ReadOnlySpan<float> values, int columns)
        : this(Widen(values), columns)
    {
    }

    /// <summary>Copies a jagged array, one inner array per row.</summary>
    /// <exception cref="ArgumentException">There is no row, or the rows differ in length.</exception>
    public Rows(double[][] rows)
        : this(Flatten(rows), rows[0].Length)
    {
    }

    /// <inheritdoc cref="Rows(double[][])"/>
    public Rows(float[][] rows)
        : this(Array.ConvertAll(rows, row => row is null ? null! : Widen(row)))
    {
    }

    /// <summary>Copies a rectangular array, indexed by row and then column.</summary>
    /// <exception cref="ArgumentException">There is no column.</exception>
    public Rows(double[,] rows)
        : this(Flatten(rows), rows.GetLength(1))
    {
    }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>The number of values in a row.</summary>
    public int Columns { get; }

    /// <summary>All values, row after row.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>One row, counted from 0. Allocates nothing.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row.</exception>
    public ReadOnlySpan<double> this[int row]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Count, nameof(row));
            return Values.Span.Slice(row * Columns, Columns);
        }
    }

    /// <summary>Views <paramref name="count"/> rows from <paramref name="start"/> on. Allocates nothing.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The range passes the last row.</exception>
    public Rows Slice(int start, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)start, (uint)Count, nameof(start));
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)(Count - start), nameof(count));
        return new Rows(Values.Slice(start * Columns, count * Columns), Columns);
    }

    /// <summary>Copies the rows with the given numbers, in that order.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row.</exception>
    public Rows Gather(ReadOnlySpan<int> rows)
    {
        double[] values = new double[Guard.ArrayLength(rows.Length, Columns)];
        for (int i = 0; i < rows.Length; i++)
            this[rows[i]].CopyTo(values.AsSpan(i * Columns));
        return new Rows(values, Columns);
    }

    private static double[] Widen(ReadOnlySpan<float> values)
    {
        double[] wide = new double[values.Length];
        for (int i = 0; i < wide.Length; i++)
            wide[i] = values[i];
        return wide;
    }

    private static double[] Flatten(double[][] rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (rows.Length == 0 || rows[0] is null)
            throw new ArgumentException("At least one row is needed to know the number of columns.", nameof(rows));
        int columns = rows[0].Length;
        double[] values = new double[Guard.ArrayLength(rows.Length, columns)];
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i]?.Length != columns)
            {
                int length = rows[i]?.Length ?? 0;
                throw new ArgumentException($"Row {i} has {length} values, but row 0 has {columns}.", nameof(rows));
            }
            rows[i].CopyTo(values, i * columns);
        }
        return values;
    }

    private static double[] Flatten(double[,] rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return rows.Length == 0 ? [] : MemoryMarshal.CreateReadOnlySpan(ref rows[0, 0], rows.Length).ToArray();
    }
}
