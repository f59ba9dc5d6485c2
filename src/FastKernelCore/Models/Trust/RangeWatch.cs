using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Follows the rows that a model scores, and warns of columns of numbers that are unlike the training rows'.
/// </summary>
internal sealed class RangeWatch(Model model)
{
    /// <summary>With fewer values, a column says nothing of where it lies as a whole.</summary>
    private const int MinValues = 20;

    /// <summary>With this share of its values beyond the training range, however slightly, a column is named.</summary>
    private const double BeyondShare = 0.2;

    /// <summary>With this share beyond one training quartile it has moved; with this share tiny, shrunk.</summary>
    private const double MovedShare = 0.95;

    /// <summary>
    /// A value is tiny if it is nearer to 0 than this share of the distance between the training quartiles. One
    /// quartile lies at least half that distance from 0, so a quarter or more of the training values were not tiny.
    /// </summary>
    private const double TinyShare = 0.2;

    private readonly Dictionary<int, Counts> _counts = [];
    private long _rows;

    /// <summary>At most one for each of the first few columns.</summary>
    public ModelWarning[] Warnings =>
    [
        .. _counts.Select(entry => WarningOf(entry.Key, entry.Value)).OfType<ModelWarning>()
            .OrderBy(warning => warning.Row ?? long.MaxValue).ThenBy(warning => warning.Feature)
            .Take(RangeCheck.MaxWarnings),
    ];

    /// <summary>Takes the next rows, which have the model's schema.</summary>
    public void Add(Dataset data)
    {
        int input = 0;
        foreach (TableColumn column in data.Inputs.Columns)
        {
            if (column is NumberColumn numbers)
                Add(numbers, data.Schema.FirstFeatureOf(input));
            else if (column is SparseBlock block)
                Add(block, data.Schema.FirstFeatureOf(input));
            input += column.Width;
        }
        _rows += data.Count;
    }

    [MethodImpl(Jit.Hot)]
    private void Add(NumberColumn column, int feature)
    {
        Counts counts = CountsOf(feature);
        counts.IsTime = column.IsTime;
        (double low, double high) = BoundsIn(model.Safeguards.Ranges, feature);
        (double lowQuartile, double highQuartile) = BoundsIn(model.Safeguards.Quartiles, feature);
        double tiny = double.IsFinite(highQuartile) ? TinyShare * (highQuartile - lowQuartile) : 0;
        for (int row = 0; row < column.Count; row++)
        {
            double value = column.Values[row];
            counts.Values += double.IsNaN(value) ? 0 : 1;
            counts.Beyond += value < low || value > high ? 1 : 0;
            counts.Low += value < lowQuartile ? 1 : 0;
            counts.High += value > highQuartile ? 1 : 0;
            counts.NonZero += Math.Abs(value) > 0 ? 1 : 0;
            counts.Tiny += value != 0 && Math.Abs(value) < tiny ? 1 : 0;
            if (counts.Far is null && RangeCheck.IsFar(model, feature, value))
                counts.Far = RangeCheck.Warning(model, feature, value, _rows + row);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add(SparseBlock block, int firstFeature)
    {
        for (int row = 0; row < block.Count; row++)
        {
            ReadOnlySpan<double> values = block.ValuesOf(row);
            for (int cell = 0; cell < values.Length; cell++)
            {
                int feature = firstFeature + block.IndicesOf(row)[cell];
                if (RangeCheck.IsFar(model, feature, values[cell]))
                    CountsOf(feature).Far ??= RangeCheck.Warning(model, feature, values[cell], _rows + row);
            }
        }
    }

    /// <summary>Equal bounds say that the training rows showed no range.</summary>
    private static (double Low, double High) BoundsIn(Matrix? bounds, int feature) =>
        bounds?[0, feature] < bounds?[1, feature]
            ? (bounds[0, feature], bounds[1, feature])
            : (double.NegativeInfinity, double.PositiveInfinity);

    private Counts CountsOf(int feature)
    {
        if (!_counts.TryGetValue(feature, out Counts? counts))
        {
            counts = new Counts();
            _counts.Add(feature, counts);
        }
        return counts;
    }

    private ModelWarning? WarningOf(int feature, Counts counts)
    {
        if (counts.Far is not null || counts.Values < MinValues || HasTrend(feature))
            return counts.Far;
        string name = ModelWarning.NameOf(feature, model.Schema?.FeatureNames);
        string Text(double value) => counts.IsTime ? ModelWarning.DateText(value) : Guard.Text(value);
        string Span(Matrix bounds) => $"{Text(bounds[0, feature])} to {Text(bounds[1, feature])}";

        // Of n training rows, the extremes are passed by 2 new rows in n + 1 anyway.
        if (counts.Beyond > counts.Values * (BeyondShare + 4.0 / (model.Report.Rows + 1)))
        {
            string advice = counts.IsTime
                ? "A fit that validates on later rows (TableFitOptions.Time) can follow a trend."
                : "Check the unit, or train on such rows.";
            return new(
                WarningKind.OutsideTrainingRange,
                $"In {counts.Beyond} of {counts.Values} rows, {name} lies beyond the training range of "
                + $"{Span(model.Safeguards.Ranges!)}, where the stated error may not hold. {advice}",
                feature: feature);
        }
        if (counts.Change() is not string change)
            return null;
        return new(
            WarningKind.ColumnMoved,
            $"Nearly all values of {name} {change} the middle half of its training values, "
            + $"{Span(model.Safeguards.Quartiles!)}. Check the unit, or train on such rows.",
            feature: feature);
    }

    /// <summary>Such a column is meant to be scored beyond its range.</summary>
    private bool HasTrend(int feature)
    {
        if (model.Pipeline.Map is not ColumnMap map || model.Safeguards.Ranges is not { } ranges)
            return false;
        return model.Pipeline.Added.Any(
            curve => map.FirstFeatureOf(curve.Input) == feature && curve.Knots[^1] > ranges[1, feature]);
    }

    /// <summary>What the scored values of one column were like.</summary>
    private sealed class Counts
    {
        /// <summary>All but gaps; those beyond the training range; below the lower quartile; above the upper.</summary>
        public long Values, Beyond, Low, High;

        /// <summary>Zeros are the same in any unit, so they count as neither.</summary>
        public long NonZero, Tiny;

        public bool IsTime;

        /// <summary>The warning of the first value that lay far outside the training range.</summary>
        public ModelWarning? Far;

        /// <summary>
        /// How the column as a whole differs from training, as part of a sentence; null if it does not.
        /// </summary>
        public string? Change()
        {
            if (Low >= MovedShare * Values)
                return "lie below";
            if (High >= MovedShare * Values)
                return "lie above";

            // A column with 0 between its quartiles stays between them when it is divided by 1,000.
            bool hasShrunk = NonZero >= MinValues && Tiny >= MovedShare * NonZero;
            return hasShrunk ? "are tiny beside" : null;
        }
    }
}
