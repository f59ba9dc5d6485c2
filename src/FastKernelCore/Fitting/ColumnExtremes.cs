using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Each column's minimum and maximum, with their rows, from one pass over any number of batches.</summary>
internal sealed class ColumnExtremes(int columns)
{
    /// <summary>A value is wild if it lies this many widths of the bulk beyond it. Long tails seldom do.</summary>
    private const double WildWidths = 12;

    private const int MaxWildValues = 3, BulkRows = 4000;

    /// <summary>The row of each entry of <see cref="Ranges"/>.</summary>
    private readonly long[] _rows = new long[2 * columns];

    private readonly long[] _zeros = new long[columns];
    private long _count;

    /// <summary>Two rows: the minima, and the maxima.</summary>
    public Matrix Ranges { get; } = new(
        [.. Enumerable.Repeat(double.MaxValue, columns), .. Enumerable.Repeat(double.MinValue, columns)], 2, columns);

    /// <summary>Rows without weight do not count.</summary>
    [MethodImpl(Jit.Hot)]
    public ColumnExtremes Add(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        Span<double> min = Ranges.Row(0), max = Ranges.Row(1);
        for (int start = 0, i = 0; start < values.Length; start += columns, i++, _count++)
        {
            bool counts = weights.IsEmpty || weights[i] > 0;
            if (!counts)
                continue;
            ReadOnlySpan<double> row = values.Slice(start, columns);
            for (int j = 0; j < row.Length; j++)
            {
                _zeros[j] += row[j] == 0 ? 1 : 0;
                if (row[j] < min[j])
                {
                    min[j] = row[j];
                    _rows[j] = _count;
                }
                if (row[j] > max[j])
                {
                    max[j] = row[j];
                    _rows[columns + j] = _count;
                }
            }
        }
        return this;
    }

    /// <summary>
    /// Joins what another rank has written of later rows to <paramref name="earlier"/>, if there is any.
    /// </summary>
    public static ColumnExtremes Absorb(ColumnExtremes? earlier, BinaryReader reader)
    {
        long[] zeros = reader.ReadArray<long>();
        long[] rows = reader.ReadArray<long>();
        double[] ranges = reader.ReadArray<double>();
        ColumnExtremes all = earlier ?? new(zeros.Length);
        double[] known = all.Ranges.Values;
        for (int k = 0; k < ranges.Length; k++)
        {
            bool isMin = k < zeros.Length;
            if (isMin ? ranges[k] < known[k] : ranges[k] > known[k])
            {
                known[k] = ranges[k];
                all._rows[k] = all._count + rows[k];
            }
        }
        for (int j = 0; j < zeros.Length; j++)
            all._zeros[j] += zeros[j];
        all._count += reader.ReadInt64();
        return all;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<long>(_zeros);
        writer.WriteArray<long>(_rows);
        writer.WriteArray<double>(Ranges.Values);
        writer.Write(_count);
    }

    /// <summary>
    /// A copy of the ranges, with 0 to 0 for a column that is nearly always 0: its few values say little of the next.
    /// </summary>
    public Matrix KnownRanges()
    {
        Matrix ranges = Matrix.Copy(Ranges);
        for (int j = 0; j < columns; j++)
        {
            if (_count - _zeros[j] < Math.Min(30, _count / 10.0))
                ranges[0, j] = ranges[1, j] = 0;
        }
        return ranges;
    }

    /// <summary>The few wildest values, at most one in a column.</summary>
    /// <param name="sample">Some of the rows, or all.</param>
    [MethodImpl(Jit.Hot)]
    public WildValue[] Wild(Rows sample)
    {
        List<(WildValue Value, double Distance)> found = [];
        int count = Math.Min(sample.Count, BulkRows);

        // The bulk leaves out this many values at each end.
        int tail = Math.Max(count / 200, 2);
        if (count < 4 * tail)
            return [];
        for (int j = 0; j < columns; j++)
        {
            if (!MayBeWild(sample, j))
                continue;
            double[] bulk = new double[count];
            for (int i = 0; i < count; i++)
                bulk[i] = sample[(int)((long)i * sample.Count / count)][j];
            bulk = Array.FindAll(bulk, value => !double.IsNaN(value));
            if (bulk.Length < 4 * tail)
                continue;
            Array.Sort(bulk);
            double low = bulk[tail], high = bulk[^(tail + 1)];
            int end = Ranges[1, j] - high > low - Ranges[0, j] ? 1 : 0;
            double distance = Math.Abs(Ranges[end, j] - (end == 1 ? high : low)) / (high - low);

            // A column that is nearly constant has rare values, not wild ones.
            if (distance > WildWidths && bulk[bulk.Length / 10] < bulk[^(bulk.Length / 10 + 1)])
                found.Add((new(_rows[end * columns + j], j, Ranges[end, j], low, high), distance));
        }
        return [.. found.OrderByDescending(entry => entry.Distance).Take(MaxWildValues).Select(entry => entry.Value)];
    }

    /// <summary>
    /// Spares most columns the sort: the middle of a few rows lies within the bulk, and is seldom far narrower.
    /// </summary>
    private bool MayBeWild(Rows sample, int column)
    {
        Span<double> some = stackalloc double[Math.Min(sample.Count, 32)];
        for (int i = 0; i < some.Length; i++)
            some[i] = sample[(int)((long)i * sample.Count / some.Length)][column];
        some.Sort();
        if (double.IsNaN(some[0]))
            return true;
        double width = some[^3] - some[2];
        return width > 0 && Ranges[1, column] - Ranges[0, column] > WildWidths * width;
    }
}
