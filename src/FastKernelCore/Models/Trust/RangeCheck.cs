using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Finds scored values far outside those that a model was fitted on.</summary>
internal static class RangeCheck
{
    public const int MaxWarnings = 5;

    /// <summary>Far is this many widths of the range beyond it; where only a standardising is known, this many deviations.</summary>
    private const double Widths = 2, Deviations = 30;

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

    [MethodImpl(Jit.Inline)]
    public static bool IsFar(Model model, int feature, double value)
    {
        if (model.Safeguards.Ranges is { } ranges)
        {
            double reach = Widths * (ranges[1, feature] - ranges[0, feature]);
            return reach > 0 && (value > ranges[1, feature] + reach || value < ranges[0, feature] - reach);
        }
        return model.Pipeline.Map is Scaler scaler && scaler.Factors[feature] != 1 && value is not (0 or 1)
            && Math.Abs(value - scaler.Means[feature]) * scaler.Factors[feature] > Deviations;
    }

    /// <summary>One warning for each of the first few features that have a far value, at its first.</summary>
    public static List<ModelWarning> Warnings(Model model, Rows rows, long firstRow)
    {
        List<ModelWarning> warnings = [];
        for (int i = 0; i < rows.Count && warnings.Count < MaxWarnings; i++)
        {
            for (int j = FirstFar(model, rows[i]); j >= 0 && warnings.Count < MaxWarnings; j = FirstFar(model, rows[i], j + 1))
            {
                int feature = j;
                if (!warnings.Exists(warning => warning.Feature == feature))
                    warnings.Add(Warning(model, j, rows[i][j], firstRow + i));
            }
        }
        return warnings;
    }

    public static ModelWarning Warning(Model model, int feature, double value, long row)
    {
        string range = model.Safeguards.Ranges is { } ranges
            ? $" of {Guard.Text(ranges[0, feature])} to {Guard.Text(ranges[1, feature])}"
            : "";
        string name = ModelWarning.NameOf(feature, model.Schema?.FeatureNames);
        return new(
            WarningKind.OutsideTrainingRange,
            $"Row {row + 1} has {ModelWarning.Text(value)} in {name}, far outside the training range{range}. "
            + "The model has seen nothing like it; check the value, or train on such rows.",
            row, feature);
    }
}
