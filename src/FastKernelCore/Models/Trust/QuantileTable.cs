using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Quantiles of one target's held-out errors, for a few sizes of the prediction. Between them it is linear.
/// </summary>
/// <param name="Predictions">Strictly rising.</param>
/// <param name="Errors">
/// A row for each of those, with a value for each of <see cref="Levels"/> that never falls.
/// </param>
/// <param name="Floor">No quantile is less: 0 for a target that is never negative.</param>
internal sealed record QuantileTable(double[] Predictions, Matrix Errors, double Floor)
{
    private const int Steps = 128;

    /// <summary>
    /// sin²(π i / 256), from 0 to 1: closest together in the tails, where quantiles change fastest.
    /// </summary>
    public static double[] Levels { get; } =
        [.. Enumerable.Range(0, Steps + 1).Select(step => Math.Pow(double.SinPi(step / (2.0 * Steps)), 2))];

    /// <summary>One for each target, or null if the file has none.</summary>
    public static QuantileTable[]? Read(TensorFile file, int targets)
    {
        if (!file.Tensors.TryGetValue("quantile_floors", out Matrix? floors))
            return null;
        StoredFields.Require(targets > 0 && floors.Values.Length == targets, "quantile_floors");
        return [.. floors.Values.Select((floor, target) => ReadOne(file, target, floor))];
    }

    public static void Put(TensorFile file, QuantileTable[] tables)
    {
        file.PutRow("quantile_floors", Array.ConvertAll(tables, table => table.Floor));
        foreach ((int target, QuantileTable table) in tables.Index())
        {
            file.PutRow($"quantile_predictions_{target}", table.Predictions);
            file.Tensors[$"quantile_errors_{target}"] = table.Errors;
        }
    }

    /// <summary>The quantile of a row, whose own errors are <paramref name="spread"/> times the usual ones.</summary>
    [MethodImpl(Jit.Hot)]
    public double Quantile(double prediction, double spread, double level)
    {
        int step = Place(Levels, level, out double levelFraction);
        int bin = Place(Predictions, prediction, out double binFraction);
        double error = Between(bin, step, levelFraction);
        if (binFraction > 0)
            error = (1 - binFraction) * error + binFraction * Between(bin + 1, step, levelFraction);
        return Math.Max(prediction + spread * error, Floor);
    }

    /// <summary>The same with every error larger by a factor.</summary>
    public QuantileTable Widened(double factor) => this with
    {
        Errors = new Matrix(Array.ConvertAll(Errors.Values, error => error * factor), Errors.Rows, Errors.Columns),
    };

    private static QuantileTable ReadOne(TensorFile file, int target, double floor)
    {
        double[] predictions = file.Tensors[$"quantile_predictions_{target}"].Values;
        Matrix errors = file.Tensors[$"quantile_errors_{target}"];
        bool predictionsRise = predictions.Zip(predictions.Skip(1)).All(pair => pair.First < pair.Second);
        bool hasShape = predictions.Length > 0 && errors.Rows == predictions.Length && errors.Columns == Levels.Length;
        bool errorsNeverFall = errors.Values.Chunk(Levels.Length)
            .All(row => row.Zip(row.Skip(1)).All(pair => pair.First <= pair.Second));
        bool cannotOverflow = predictions.Concat(errors.Values).All(value => Math.Abs(value) < 1e200);
        bool isValid = predictionsRise && hasShape && errorsNeverFall && cannotOverflow;
        StoredFields.Require(isValid, $"quantile_errors_{target}");
        return new QuantileTable(predictions, errors, floor);
    }

    /// <summary>
    /// The last knot at or below a value, or else the first; and how far the value is on to the next.
    /// </summary>
    private static int Place(double[] knots, double value, out double fraction)
    {
        int found = Array.BinarySearch(knots, value);
        int place = found >= 0 ? found : Math.Max(~found - 1, 0);
        bool isBetween = value > knots[place] && place + 1 < knots.Length;
        fraction = isBetween ? (value - knots[place]) / (knots[place + 1] - knots[place]) : 0;
        return place;
    }

    private double Between(int bin, int step, double fraction)
    {
        double low = Errors[bin, step];
        if (fraction == 0)
            return low;

        // Held at the upper end, so that rounding cannot make two quantiles cross.
        double high = Errors[bin, step + 1];
        return Math.Min(low + fraction * (high - low), high);
    }
}
