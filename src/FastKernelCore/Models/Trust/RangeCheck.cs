using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Finds scored values far outside those that a model was fitted on.</summary>
internal static class RangeCheck
{
    public const int MaxWarnings = 5;

    /// <summary>A value is far if it lies beyond the training range by this many times the range's width.</summary>
    private const double Widths = 2;

    /// <summary>A model that knows only means and deviations takes √rows deviations for far, within these.</summary>
    private const double MinDeviations = 30, MaxDeviations = 100;

    [MethodImpl(Jit.Hot)]
    public static int FirstFar<T>(Model model, ReadOnlySpan<T> row, int from = 0)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Guard.Length(row.Length, model.Features, nameof(row));
        for (int j = from; j < row.Length; j++)
        {
            if (IsFar(model, j, double.CreateTruncating(row[j])))
                return j;
        }
        return -1;
    }

    /// <summary>Without a range, 0 and 1 are never far: a rare category's 1 lies many deviations out.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool IsFar(Model model, int feature, double value)
    {
        (double low, double high) = Near(model, feature);
        return (value < low || value > high) && (model.Safeguards.Ranges is not null || value is not (0 or 1));
    }

    /// <summary>The bounds within which no value is far; infinite where the model knows none.</summary>
    [MethodImpl(Jit.Inline)]
    public static (double Low, double High) Near(Model model, int feature)
    {
        if (model.Safeguards.Ranges is { } ranges)
        {
            double reach = Widths * (ranges[1, feature] - ranges[0, feature]);
            if (reach > 0)
                return (ranges[0, feature] - reach, ranges[1, feature] + reach);
        }
        else if (model.Pipeline.Map is Scaler scaler && scaler.Factors[feature] is > 0 and not 1)
        {
            // None of n values lies √n deviations from their mean, but a rare one comes close.
            double deviations = Math.Clamp(Math.Sqrt(model.Report.Rows), MinDeviations, MaxDeviations);
            double reach = deviations / scaler.Factors[feature];
            return (scaler.Means[feature] - reach, scaler.Means[feature] + reach);
        }
        return (double.NegativeInfinity, double.PositiveInfinity);
    }

    /// <summary>One warning for each of the first few features that have a far value, at its first.</summary>
    public static List<ModelWarning> Warnings(Model model, Rows rows, long firstRow)
    {
        List<ModelWarning> warnings = [];
        HashSet<int> named = [];
        for (int i = 0; i < rows.Count && warnings.Count < MaxWarnings; i++)
        {
            ReadOnlySpan<double> row = rows[i];
            int feature = FirstFar(model, row);
            while (feature >= 0 && warnings.Count < MaxWarnings)
            {
                if (named.Add(feature))
                    warnings.Add(Warning(model, feature, row[feature], firstRow + i));
                feature = FirstFar(model, row, from: feature + 1);
            }
        }
        return warnings;
    }

    public static ModelWarning Warning(Model model, int feature, double value, long row)
    {
        bool isTime = model.Schema is { } schema
            && schema.Inputs.Where((_, input) => schema.FirstFeatureOf(input) == feature).Any(column => column.IsTime);
        string Text(double bound) => isTime ? ModelWarning.DateText(bound) : Guard.Text(bound);
        string shown = isTime ? Text(value) : ModelWarning.Text(value);
        string range = model.Safeguards.Ranges is { } ranges
            ? $" of {Text(ranges[0, feature])} to {Text(ranges[1, feature])}"
            : "";
        string name = ModelWarning.NameOf(feature, model.Schema?.FeatureNames);
        return new(
            WarningKind.OutsideTrainingRange,
            $"Row {row + 1} has {shown} in {name}, far outside the training range{range}. "
            + "The model has seen nothing like it; check the value, or train on such rows.",
            row, feature);
    }
}
