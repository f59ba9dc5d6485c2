namespace FastKernelCore;

/// <summary>One target's held-out errors, in a few bins by the size of the prediction.</summary>
internal sealed class HeldOutErrors
{
    private const int BinRows = 150, MaxBins = 8;

    /// <summary>
    /// A bin's own quantile counts half where this many of its rows lie beyond it; the rest is that of all bins.
    /// </summary>
    private const double HalfTrustedRows = 4;

    private readonly double[] _predictions, _errors, _knots, _sizes;
    private readonly int[][] _bins;

    public HeldOutErrors(double[] predictions, double[] answers)
    {
        _predictions = predictions;
        _errors = [.. answers.Zip(predictions, (answer, prediction) => answer - prediction)];
        int count = Math.Clamp(predictions.Length / BinRows, 1, MaxBins);
        int[] order = [.. Enumerable.Range(0, predictions.Length).OrderBy(row => predictions[row])];

        // Bins whose middle predictions are equal become one.
        IGrouping<double, int[]>[] bins = [.. order.Chunk(Blocking.Blocks(order.Length, count))
            .GroupBy(bin => predictions[bin[bin.Length / 2]])];
        _knots = Array.ConvertAll(bins, bin => bin.Key);
        _bins = Array.ConvertAll(bins, bin => bin.SelectMany(rows => rows).ToArray());
        double least = 1e-3 * _errors.Average(Math.Abs) + 1e-300;
        _sizes = Array.ConvertAll(_bins, bin => bin.Average(row => Math.Abs(_errors[row])) + least);
    }

    /// <summary>A row's error over the size that is usual for its prediction.</summary>
    public double RelativeSize(int row) => Math.Abs(_errors[row]) / UsualSize(_predictions[row]);

    /// <param name="spreads">How many times the usual size each row's error was expected to be.</param>
    /// <param name="floor">No quantile is less.</param>
    public QuantileTable ToTable(double[] spreads, double floor)
    {
        double[] scaled = [.. _errors.Select((error, row) => error / spreads[row] / UsualSize(_predictions[row]))];
        double[] pooled = [.. scaled.Order()];
        var quantiles = new Matrix(_bins.Length, QuantileTable.Levels.Length);
        foreach ((int bin, int[] rows) in _bins.Index())
        {
            double[] own = [.. rows.Select(row => scaled[row]).Order()];
            foreach ((int step, double level) in QuantileTable.Levels.Index())
            {
                double beyond = own.Length * Math.Min(level, 1 - level);
                double trust = beyond / (beyond + HalfTrustedRows);
                quantiles[bin, step] = _sizes[bin] * double.Lerp(Quantile(pooled, level), Quantile(own, level), trust);
            }
            quantiles.Row(bin).Sort();
        }
        return new QuantileTable(_knots, quantiles, floor);
    }

    /// <summary>The value of rank (n + 1) × level, which a new value lies below with that chance.</summary>
    private static double Quantile(double[] sorted, double level)
    {
        double rank = Math.Clamp((sorted.Length + 1) * level - 1, 0, sorted.Length - 1);
        return double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank % 1);
    }

    private double UsualSize(double prediction)
    {
        int bin = KnotSearch.LastAtOrBelow(_knots, prediction);
        if (bin == _knots.Length - 1 || prediction <= _knots[0])
            return _sizes[bin];
        return double.Lerp(_sizes[bin], _sizes[bin + 1], (prediction - _knots[bin]) / (_knots[bin + 1] - _knots[bin]));
    }
}
