namespace FastKernelCore.Data;

/// <summary>The sums of some rows, against which a row of totals is held.</summary>
internal sealed class ColumnSums(int width)
{
    // Sums are often taken before their terms are rounded for display.
    private const double Tolerance = 1e-3;
    private readonly Column[] _columns = new Column[width];

    public long Rows { get; private set; }

    public void Add(ReadOnlySpan<double> row)
    {
        Rows++;
        for (int i = 0; i < row.Length; i++)
        {
            if (double.IsFinite(row[i]))
                _columns[i].Add(row[i]);
        }
    }

    public void Clear()
    {
        Rows = 0;
        Array.Clear(_columns);
    }

    public bool HoldsNumbers(int column) => 2 * _columns[column].Numbers > Rows;

    /// <summary>Whether each number of the row is its column's sum, and one has too many terms for chance.</summary>
    public bool AreIn(ReadOnlySpan<double> row, int minTerms)
    {
        bool hasLongSum = false;
        for (int i = 0; i < row.Length; i++)
        {
            if (Math.Abs(row[i] - _columns[i].Sum) > Tolerance * Math.Abs(row[i]) + 1e-9 * _columns[i].Largest)
                return false;
            hasLongSum |= double.IsFinite(row[i]) && row[i] != 0 && _columns[i].NonZeros >= minTerms;
        }
        return hasLongSum;
    }

    /// <summary>Whether most numbers of the row are over twice the size of any above them.</summary>
    public bool AreExceededBy(ReadOnlySpan<double> row)
    {
        int numbers = 0;
        int large = 0;
        for (int i = 0; i < row.Length; i++)
        {
            if (!double.IsNaN(row[i]))
                numbers++;
            if (Math.Abs(row[i]) > 2 * _columns[i].Largest)
                large++;
        }
        return 2 * large > numbers;
    }

    private struct Column
    {
        public double Sum, Largest;
        public long Numbers, NonZeros;

        public void Add(double number)
        {
            Sum += number;
            Largest = Math.Max(Largest, Math.Abs(number));
            Numbers++;
            if (number != 0)
                NonZeros++;
        }
    }
}
