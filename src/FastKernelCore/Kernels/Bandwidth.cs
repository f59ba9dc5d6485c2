namespace FastKernelCore;

/// <summary>Kernel widths from the data.</summary>
public static partial class Bandwidth
{
    private const int MedianRows = 2000;

    /// <summary>The sigma that <paramref name="rule"/> gives. Variances divide by the number of rows.</summary>
    /// <remarks>
    /// It allocates temporary arrays: a copy of the rows for the covariance, and up to 32 MB for the median.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// There is no row, a value is not finite, or all rows are the same.
    /// </exception>
    public static double Sigma(Rows rows, SigmaRule rule = SigmaRule.TotalVariance)
    {
        TableGuard.Fittable(rows);
        double sigma = rule switch
        {
            SigmaRule.TotalVariance => Math.Sqrt(ColumnMoments.Of(rows).TotalVariance()),
            SigmaRule.MeanDistance => MeanDistance(rows),
            SigmaRule.CovarianceNorm => CovarianceNorm(rows),
            SigmaRule.MedianDistance => MedianDistance(rows),
            _ => throw new ArgumentOutOfRangeException(nameof(rule), "There is no such rule."),
        };
        if (sigma > 0)
            return sigma;
        throw new ArgumentException("All rows are the same, so they give no sigma and nothing to fit.", nameof(rows));
    }

    private static double MeanDistance(Rows rows)
    {
        double[] squared = new double[rows.Count];
        PackedCenters<double> mean = Kernel.Linear.Pack<double>(Vectors.ColumnMeans(rows), rows.Columns);
        mean.SquaredFeatureDistances(rows.Values.Span, squared, threads: 1);
        return squared.Average(Math.Sqrt);
    }

    private static double CovarianceNorm(Rows rows)
    {
        double[] means = Vectors.ColumnMeans(rows);
        var centred = new Matrix(rows.Values.ToArray(), rows.Count, rows.Columns);
        for (int i = 0; i < rows.Count; i++)
            Vectors.AddScaled<double>(centred.Row(i), -1, means);

        // XᵀX and XXᵀ have the same norm; take the smaller.
        MatrixSpan<double> tall = rows.Count >= rows.Columns ? centred.View : centred.Transposed;
        double[] scatter = Dense.Multiply(tall.Transposed, tall, Workers.Single).Values;
        return Math.Sqrt(Vectors.Dot<double>(scatter, scatter)) / rows.Count;
    }

    private static double MedianDistance(Rows rows)
    {
        int count = Math.Min(rows.Count, MedianRows);
        Rows sample = rows.Gather([.. Enumerable.Range(0, count).Select(i => (int)((long)i * rows.Count / count))]);
        PackedCenters<double> packed = Kernel.Linear.Pack(sample);
        List<double> squared = [];
        double[] row = new double[count];
        for (int i = 1; i < count; i++)
        {
            packed.SquaredFeatureDistances(sample[i], row);
            squared.AddRange(row.Take(i).Where(value => value > 0));
        }
        if (squared.Count == 0)
            return 0;
        squared.Sort();
        double below = squared[(squared.Count - 1) / 2], above = squared[squared.Count / 2];
        return (Math.Sqrt(below) + Math.Sqrt(above)) / 2;
    }
}
