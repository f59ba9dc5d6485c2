namespace FastKernelCore.Data;

/// <summary>The sums of some rows, against which a row of totals is held.</summary>
internal sealed class ColumnSums(int width)
{
    // Sums are often taken before their terms are rounded for display.
    private const double Tolerance = 1e-3;
    private readonly (double Sum, double Largest, long Terms)[] _columns = new (double, double, long)[width];
    private readonly long[] _numbers = new long[width];

    public long Rows { get; private set; }

    public void Add(ReadOnlySpan<double> row)
    {
        Rows++;
        for (int i = 0; i < row.Length; i++)
        {
            (double sum, double largest, long terms) = _columns[i];
            _numbers[i] += double.IsFinite(row[i]) ? 1 : 0;
            if (double.IsFinite(row[i]) && row[i] != 0)
                _columns[i] = (sum + row[i], Math.Max(largest, Math.Abs(row[i])), terms + 1);
        }
    }

    public void Clear()
    {
        Rows = 0;
        Array.Clear(_columns);
        Array.Clear(_numbers);
    }

    public bool HoldsNumbers(int column) => 2 * _numbers[column] > Rows;

    /// <summary>Whether each number of the row is its column's sum, and one has so many terms that it is no chance.</summary>
    public bool AreIn(ReadOnlySpan<double> row, int terms)
    {
        bool telling = false;
        for (int i = 0; i < row.Length; i++)
        {
            if (Math.Abs(row[i] - _columns[i].Sum) > Tolerance * Math.Abs(row[i]) + 1e-9 * _columns[i].Largest)
                return false;
            telling |= double.IsFinite(row[i]) && row[i] != 0 && _columns[i].Terms >= terms;
        }
        return telling;
    }

    /// <summary>Whether most numbers of the row are over twice the size of any above them.</summary>
    public bool AreExceededBy(ReadOnlySpan<double> row)
    {
        int lead = 0;
        for (int i = 0; i < row.Length; i++)
            lead += double.IsNaN(row[i]) ? 0 : Math.Abs(row[i]) > 2 * _columns[i].Largest ? 1 : -1;
        return lead > 0;
    }
}
