using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The mean and population variance of each column, from one pass over any number of batches.</summary>
internal sealed class ColumnMoments(int columns)
{
    private readonly double[] _squares = new double[columns], _reaches = new double[columns];

    public long Count { get; private set; }

    public double[] Means { get; } = new double[columns];

    public static ColumnMoments Of(Rows rows)
    {
        var moments = new ColumnMoments(rows.Columns);
        moments.Add(rows);
        return moments;
    }

    public double Variance(int column) => _squares[column] / Count;

    /// <summary>About the largest distance of a value from the mean. Unlike the variance, it cannot underflow.</summary>
    public double Reach(int column) => _reaches[column];

    public double TotalVariance() => Vectors.Sum(_squares) / Count;

    /// <summary>Merges by Chan's rule, which never subtracts two large sums.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(Rows rows)
    {
        if (rows.Count == 0)
            return;
        double[] means = Vectors.ColumnMeans(rows), squares = _squares, reaches = _reaches;
        for (int i = 0; i < rows.Count; i++)
        {
            ReadOnlySpan<double> row = rows[i];
            for (int j = 0; j < means.Length; j++)
            {
                double deviation = row[j] - means[j];
                squares[j] += deviation * deviation;
                reaches[j] = double.MaxNative(reaches[j], Math.Abs(deviation));
            }
        }
        double share = (double)rows.Count / (Count + rows.Count);
        for (int j = 0; j < means.Length; j++)
        {
            double step = means[j] - Means[j];
            squares[j] += Count * share * step * step;
            reaches[j] = Math.Max(reaches[j], Count > 0 ? Math.Abs(step) : 0);
            Means[j] += step * share;
        }
        Count += rows.Count;
    }
}
