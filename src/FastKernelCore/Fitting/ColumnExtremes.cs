using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>A value far from the others of its column.</summary>
/// <param name="Row">Counted from 0.</param>
/// <param name="Column">Counted from 0.</param>
/// <param name="Value">The value.</param>
/// <param name="Low">Nearly all others lie above this.</param>
/// <param name="High">And below this.</param>
internal sealed record WildValue(long Row, int Column, double Value, double Low, double High)
{
    public ModelWarning Warning(WarningKind kind, string column, string advice) => new(kind,
        $"Row {Row + 1} has {ModelWarning.Text(Value)} in {column}, where nearly all rows lie between {Guard.Text(Low)} and "
        + $"{Guard.Text(High)}. {advice}",
        Row, feature: kind == WarningKind.WildFeature ? Column : null, target: kind == WarningKind.WildTarget ? Column : null);
}

/// <summary>Each column's least and largest value, with their rows, from one pass over any number of batches.</summary>
internal sealed class ColumnExtremes(int columns)
{
    /// <summary>Wild is this many times the width of the bulk beyond it. Long tails seldom reach so far.</summary>
    private const double Widths = 12;

    private const int MostWild = 3, BulkRows = 4000;

    private readonly long[] _rows = new long[2 * columns], _zeros = new long[columns];
    private long _count;

    /// <summary>Two rows: the least values, and the largest.</summary>
    public Matrix Ranges { get; } = new(
        [.. Enumerable.Repeat(double.MaxValue, columns), .. Enumerable.Repeat(double.MinValue, columns)], 2, columns);

    /// <summary>Rows without weight do not count.</summary>
    [MethodImpl(Jit.Hot)]
    public ColumnExtremes Add(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        Span<double> least = Ranges.Row(0), largest = Ranges.Row(1);
        for (int start = 0, i = 0; start < values.Length; start += columns, i++, _count++)
        {
            ReadOnlySpan<double> row = values.Slice(start, weights.IsEmpty || weights[i] > 0 ? columns : 0);
            for (int j = 0; j < row.Length; j++)
            {
                _zeros[j] += row[j] == 0 ? 1 : 0;
                if (row[j] < least[j])
                    (least[j], _rows[j]) = (row[j], _count);
                if (row[j] > largest[j])
                    (largest[j], _rows[columns + j]) = (row[j], _count);
            }
        }
        return this;
    }

    /// <summary>Joins what another rank has written of later rows to <paramref name="earlier"/>, if there is any.</summary>
    public static ColumnExtremes Absorb(ColumnExtremes? earlier, BinaryReader reader)
    {
        (long[] zeros, long[] rows, double[] ranges) = (reader.ReadArray<long>(), reader.ReadArray<long>(),
            reader.ReadArray<double>());
        ColumnExtremes all = earlier ?? new(zeros.Length);
        double[] known = all.Ranges.Values;
        for (int k = 0; k < ranges.Length; k++)
        {
            if (k < zeros.Length ? ranges[k] < known[k] : ranges[k] > known[k])
                (known[k], all._rows[k]) = (ranges[k], all._count + rows[k]);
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
        int count = Math.Min(sample.Count, BulkRows), few = Math.Max(count / 200, 2);
        for (int j = 0; j < columns && count >= 4 * few; j++)
        {
            if (!MayBeWild(sample, j))
                continue;
            double[] bulk = new double[count];
            for (int i = 0; i < count; i++)
                bulk[i] = sample[(int)((long)i * sample.Count / count)][j];
            bulk = Array.FindAll(bulk, value => !double.IsNaN(value));
            if (bulk.Length < 4 * few)
                continue;
            Array.Sort(bulk);
            (double low, double high) = (bulk[few], bulk[^(few + 1)]);
            int end = Ranges[1, j] - high > low - Ranges[0, j] ? 1 : 0;
            double distance = Math.Abs(Ranges[end, j] - (end == 1 ? high : low)) / (high - low);

            // A column that is nearly constant has rare values, not wild ones.
            if (distance > Widths && bulk[bulk.Length / 10] < bulk[^(bulk.Length / 10 + 1)])
                found.Add((new(_rows[end * columns + j], j, Ranges[end, j], low, high), distance));
        }
        return [.. found.OrderByDescending(entry => entry.Distance).Take(MostWild).Select(entry => entry.Value)];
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
        return some[^3] - some[2] is > 0 and double width && Ranges[1, column] - Ranges[0, column] > Widths * width;
    }
}
