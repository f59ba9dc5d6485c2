using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The mean and population variance of each column, from one pass over any number of batches.</summary>
internal sealed class ColumnMoments(int columns) : IMergeable
{
    private readonly double[] _squares = new double[columns];
    private readonly double[] _reaches = new double[columns];

    public long Count { get; private set; }

    public double[] Means { get; } = new double[columns];

    public static ColumnMoments Of(Rows rows)
    {
        var moments = new ColumnMoments(rows.Columns);
        moments.Add(rows);
        return moments;
    }

    public double Variance(int column) => _squares[column] / Count;

    /// <summary>About a value's largest distance from the mean. Unlike the variance, it cannot underflow.</summary>
    public double Reach(int column) => _reaches[column];

    public double TotalVariance() => Vectors.Sum(_squares) / Count;

    /// <summary>Merges by Chan's rule, which never subtracts two large sums.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(Rows rows)
    {
        if (rows.Count == 0)
            return;
        double[] means = Vectors.ColumnMeans(rows);
        double[] squares = _squares;
        double[] reaches = _reaches;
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
        Join(means, rows.Count);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<double>(_squares);
        writer.WriteArray<double>(_reaches);
        writer.WriteArray<double>(Means);
        writer.Write(Count);
    }

    public void Absorb(BinaryReader reader)
    {
        Vectors.AddScaled<double>(_squares, 1, reader.ReadArray<double>());
        foreach ((int j, double reach) in reader.ReadArray<double>().Index())
            _reaches[j] = Math.Max(_reaches[j], reach);
        Join(reader.ReadArray<double>(), reader.ReadInt64());
    }

    /// <summary>Counts in rows whose squares about their own means are added already.</summary>
    private void Join(double[] means, long rows)
    {
        double share = (double)rows / (Count + rows);
        for (int j = 0; j < means.Length; j++)
        {
            double step = means[j] - Means[j];
            _squares[j] += Count * share * step * step;
            _reaches[j] = Math.Max(_reaches[j], Count > 0 ? Math.Abs(step) : 0);
            Means[j] += step * share;
        }
        Count += rows;
    }
}
