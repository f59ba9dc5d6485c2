using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

// Intervals and quantiles, from held-out errors. Both are found from a signed width: the level of an interval, which
// is negative for its lower end. So −0.9 is the quantile 0.05, 0 the median, and 0.9 the quantile 0.95.
public sealed partial class Regressor
{
    /// <summary>The log of a row's spread is held within this, so that a strange row's interval stays finite.</summary>
    internal const double MaxLogSpread = 4;

    /// <summary>
    /// Whether each target has a second output: the log of a row's errors over those usual for its prediction.
    /// </summary>
    internal bool HasSpreads => Pipeline.Intercepts.Length > Targets;

    private ResidualTable RequiredResiduals => Used(Safeguards.Residuals)
        ?? throw new InvalidOperationException(
            $"This model has no calibration, so it gives no intervals. {Safeguards.HowToGet}");

    /// <summary>
    /// A prediction plus or minus this holds the true value for that share of new rows. Allocates nothing.
    /// </summary>
    /// <remarks>
    /// It comes from held-out residuals, and holds on average over rows like those; it is the same for every row. A
    /// default model's <see cref="Interval(ReadOnlySpan{double}, double)"/> follows the row.
    /// </remarks>
    /// <param name="level">The share, such as 0.9. With n held-out rows it is at most n / (n + 1).</param>
    /// <param name="target">Which of several targets, counted from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">The level or the target is out of range.</exception>
    /// <exception cref="InvalidOperationException"><see cref="HasIntervals"/> is false.</exception>
    public double IntervalHalfWidth(double level, int target = 0)
    {
        ResidualTable table = RequiredResiduals;
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)target, (uint)Targets, nameof(target));
        RequireInterval(level);
        return table.HalfWidth(target, level);
    }

    /// <summary>
    /// Bounds that hold the true value for this share of rows, of a model with one target. Allocates nothing.
    /// </summary>
    /// <remarks>
    /// A default model's follow the row, and are lopsided where its errors are. Any other's are the prediction plus or
    /// minus <see cref="IntervalHalfWidth"/>.
    /// </remarks>
    /// <inheritdoc cref="IntervalHalfWidth" path="/exception"/>
    public (double Lower, double Upper) Interval(ReadOnlySpan<double> row, double level) =>
        Interval<double>(row, level);

    /// <inheritdoc cref="Interval(ReadOnlySpan{double}, double)"/>
    public (double Lower, double Upper) Interval(ReadOnlySpan<float> row, double level) => Interval<float>(row, level);

    /// <inheritdoc cref="Interval(ReadOnlySpan{double}, double)"/>
    [MethodImpl(Jit.Hot)]
    public (double Lower, double Upper) Interval(CompactRow row, double level)
    {
        RequireOneTarget();
        RequireInterval(level);
        Span<double> bounds = stackalloc double[2];
        var reader = new QuantileReader(this, [-level, level], bounds);
        Score(row, Pipeline.Intercepts.Length, 0, ref reader);
        return (bounds[0], bounds[1]);
    }

    /// <summary>
    /// A new array with each row's interval for each target, row after row. Columns are found by name.
    /// </summary>
    /// <inheritdoc cref="Interval(ReadOnlySpan{double}, double)" path="/remarks|/exception"/>
    public (double Lower, double Upper)[] Intervals(Table table, double level)
    {
        RequireInterval(level);
        double[] bounds = Bounds(Bind(table), [-level, level]);
        return [.. bounds.Chunk(2).Select(pair => (pair[0], pair[1]))];
    }

    /// <summary>The value that this share of such rows' true values lie below, for a model with one target.</summary>
    /// <remarks>
    /// Quantiles never cross. Only a default model knows its errors' signs; any other takes them to be symmetric.
    /// Allocates nothing.
    /// </remarks>
    /// <param name="row">The row.</param>
    /// <param name="level">
    /// The share, such as 0.9. With n held-out rows it is at least 1 / (2n + 2) from 0 and from 1.
    /// </param>
    /// <inheritdoc cref="IntervalHalfWidth" path="/exception"/>
    public double Quantile(ReadOnlySpan<double> row, double level)
    {
        double quantile = 0;
        Quantiles(row, [SignedWidth(level)], new Span<double>(ref quantile));
        return quantile;
    }

    /// <inheritdoc cref="Quantile(ReadOnlySpan{double}, double)"/>
    [MethodImpl(Jit.Hot)]
    public double Quantile(CompactRow row, double level)
    {
        RequireOneTarget();
        double quantile = 0;
        var reader = new QuantileReader(this, [SignedWidth(level)], new Span<double>(ref quantile));
        Score(row, Pipeline.Intercepts.Length, 0, ref reader);
        return quantile;
    }

    /// <summary>
    /// A new array with each row's quantile of each target, row after row. Columns are found by name.
    /// </summary>
    /// <inheritdoc cref="Quantile(ReadOnlySpan{double}, double)" path="/remarks|/exception"/>
    public double[] Quantiles(Table table, double level) => Bounds(Bind(table), [SignedWidth(level)]);

    internal static double SpreadOf(double output) => Math.Exp(Math.Clamp(output, -MaxLogSpread, MaxLogSpread));

    /// <summary>For each row and target, one value for each signed width, which is checked already.</summary>
    internal double[] Bounds(Dataset data, double[] signedWidths)
    {
        double[] bounds = new double[Guard.ArrayLength(data.Count, Targets * signedWidths.Length)];
        var reader = new QuantileReader(this, signedWidths, bounds);
        Score(data, Pipeline.Intercepts.Length, 0, ref reader);
        return bounds;
    }

    /// <inheritdoc cref="Bounds(Dataset, double[])"/>
    internal double[] Bounds(Rows rows, double[] signedWidths)
    {
        double[] bounds = new double[Guard.ArrayLength(rows.Count, Targets * signedWidths.Length)];
        Pipeline.Check(ValuesOf(rows), bounds.AsSpan(), Targets * signedWidths.Length);
        var reader = new QuantileReader(this, signedWidths, bounds);
        Pipeline.Score(rows.Values.Span, Pipeline.Intercepts.Length, 0, ref reader);
        return bounds;
    }

    /// <summary>A quantile as an end of an interval: that interval's level, negative for its lower end.</summary>
    internal double SignedWidth(double level)
    {
        ResidualTable table = RequiredResiduals;
        double tail = (1 - table.HighestLevel) / 2;
        if (level >= tail && level <= 1 - tail)
            return Math.Clamp(2 * level - 1, -table.HighestLevel, table.HighestLevel);
        throw new ArgumentOutOfRangeException(
            nameof(level),
            $"{table.Rows} held-out rows support quantiles no nearer than {Guard.Text(tail)} to 0 and to 1, "
            + $"not {ModelWarning.Text(level)}.");
    }

    internal void RequireInterval(double level)
    {
        ResidualTable table = RequiredResiduals;
        if (!(level > 0 && level <= table.HighestLevel))
        {
            throw new ArgumentOutOfRangeException(
                nameof(level), $"The level must be above 0, and {table.Rows} held-out rows support at most "
                + $"{Guard.Text(Math.Floor(table.HighestLevel * 1e4) / 1e4)}; it is {ModelWarning.Text(level)}.");
        }
    }

    [MethodImpl(Jit.Hot)]
    private (double, double) Interval<TInput>(ReadOnlySpan<TInput> row, double level)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        RequireInterval(level);
        Span<double> bounds = stackalloc double[2];
        Quantiles(row, [-level, level], bounds);
        return (bounds[0], bounds[1]);
    }

    [MethodImpl(Jit.Hot)]
    private void Quantiles<TInput>(ReadOnlySpan<TInput> row, ReadOnlySpan<double> signedWidths, Span<double> results)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        RequireOneTarget();
        Guard.Length(row.Length, Features, nameof(row));
        Pipeline.Check(row, results, signedWidths.Length);
        var reader = new QuantileReader(this, signedWidths, results);
        Pipeline.Score(row, Pipeline.Intercepts.Length, 0, ref reader);
    }

    [MethodImpl(Jit.Hot)]
    private double Bound(ReadOnlySpan<double> outputs, int target, double signedWidth)
    {
        double prediction = Respond(outputs[target], target);
        if (Safeguards.Quantiles is not { } tables)
            return prediction + Math.Sign(signedWidth) * Safeguards.Residuals!.HalfWidth(target, Math.Abs(signedWidth));
        double spread = HasSpreads ? SpreadOf(outputs[Targets + target]) : 1;
        return tables[target].Quantile(prediction, spread, (1 + signedWidth) / 2);
    }

    private readonly ref struct QuantileReader(Regressor model, ReadOnlySpan<double> signedWidths, Span<double> results)
        : IOutputReader
    {
        private readonly ReadOnlySpan<double> _widths = signedWidths;
        private readonly Span<double> _results = results;

        [MethodImpl(Jit.Inline)]
        public void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            int next = row * model.Targets * _widths.Length;
            for (int target = 0; target < model.Targets; target++)
            {
                foreach (double width in _widths)
                    _results[next++] = model.Bound(outputs, target, width);
            }
        }
    }
}
