namespace FastKernelCore;

/// <summary>The errors of predicted numbers, over rows that are added at once or in batches.</summary>
/// <remarks>Not safe for concurrent use. Memory does not grow with the rows, and adding allocates nothing.</remarks>
public sealed class RegressionMetrics
{
    private readonly Sums[] _sums;

    /// <summary>Starts with no rows, for <paramref name="targets"/> numbers a row.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no target.</exception>
    public RegressionMetrics(int targets = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(targets, 1);
        _sums = new Sums[targets];
    }

    /// <summary>The number of rows so far.</summary>
    public long Rows { get; private set; }

    /// <summary>The number of targets in a row.</summary>
    public int Targets => _sums.Length;

    /// <summary>The mean of (predicted − actual)², over all rows and targets.</summary>
    /// <exception cref="InvalidOperationException">No row was added.</exception>
    public double MeanSquaredError => Filled.Average(sums => sums.Squared) / Rows;

    /// <summary>The mean of |predicted − actual|, over all rows and targets.</summary>
    /// <inheritdoc cref="MeanSquaredError" path="/exception"/>
    public double MeanAbsoluteError => Filled.Average(sums => sums.Absolute) / Rows;

    /// <summary>The largest |predicted − actual|.</summary>
    /// <inheritdoc cref="MeanSquaredError" path="/exception"/>
    public double MaxError => Filled.Max(sums => sums.MaxError);

    /// <summary>
    /// R² = 1 − Σ(predicted − actual)² / Σ(actual − mean)², averaged over the targets;
    /// <see langword="null"/> if one is constant.
    /// </summary>
    /// <inheritdoc cref="MeanSquaredError" path="/exception"/>
    public double? RSquared => Filled.All(sums => sums.Scatter > 0)
        ? _sums.Average(sums => 1 - sums.Squared / sums.Scatter)
        : null;

    private Sums[] Filled => Rows > 0 ? _sums : throw new InvalidOperationException("No row was added.");

    /// <summary>
    /// The metrics of <paramref name="model"/> on rows with known targets, given row after row. Allocates.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There is no row, the rows do not suit the model, a length is wrong, or a value is not finite.
    /// </exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on a row.</exception>
    public static RegressionMetrics Of(Regressor model, Rows rows, ReadOnlySpan<double> targets)
    {
        ArgumentNullException.ThrowIfNull(model);
        TableGuard.Fittable(rows, nameof(rows), model.Schema?.FeatureNames, model.Pipeline.KnowsGaps);
        Guard.Length(targets.Length, (long)rows.Count * model.Targets, nameof(targets));
        var metrics = new RegressionMetrics(model.Targets);
        metrics.Add(targets, model.Predict(rows));
        return metrics;
    }

    /// <summary>Adds rows of <see cref="Targets"/> values each. If it throws, none was added.</summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ or make no whole rows, or a value is not finite.
    /// </exception>
    public void Add(ReadOnlySpan<double> actual, ReadOnlySpan<double> predicted)
    {
        int count = Guard.WholeRows(actual.Length, Targets, nameof(actual));
        Guard.Length(predicted.Length, actual.Length, nameof(predicted));
        Guard.Finite(actual, Targets, nameof(actual), Rows);
        Guard.Finite(predicted, Targets, nameof(predicted), Rows);
        for (int i = 0; i < count; i++)
        {
            Rows++;
            for (int j = 0; j < Targets; j++)
                _sums[j].Add(actual[i * Targets + j], predicted[i * Targets + j], Rows);
        }
    }

    /// <summary>A copy with the metrics of one target alone, counted from 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such target.</exception>
    public RegressionMetrics ForTarget(int target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)target, (uint)Targets, nameof(target));
        var one = new RegressionMetrics { Rows = Rows };
        one._sums[0] = _sums[target];
        return one;
    }

    private struct Sums
    {
        public double Squared, Absolute, MaxError, Mean, Scatter;

        public void Add(double actual, double predicted, long rows)
        {
            double error = Math.Abs(predicted - actual);
            Squared += error * error;
            Absolute += error;
            MaxError = Math.Max(MaxError, error);

            // Welford's update: targets far from 0 would cancel in a plain sum of squares.
            double step = actual - Mean;
            Mean += step / rows;
            Scatter += step * (actual - Mean);
        }
    }
}
