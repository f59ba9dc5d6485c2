using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>What tuning minimises.</summary>
internal static class ValidationError
{
    /// <summary>
    /// A count of errors is a noisy staircase, so an error fades from 1 to 0 over a band of margins about zero. More
    /// rows need less smoothing, and a narrow band keeps closer to the count.
    /// </summary>
    private static double Band(int rows) => Math.Clamp(25 / Math.Sqrt(rows), 0.1, 1);

    /// <summary>
    /// One row for each cost: the weighted mean of the smoothed errors, or of the squared errors over the targets'
    /// variances; then that mean's share in each part of the <see cref="Scoreboard"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static Matrix Of(TrainingSet set, Matrix predictions, CancellationToken cancellation)
    {
        int targets = set.Targets.Columns;
        var errors = new Matrix(predictions.Columns / targets, 1 + Scoreboard.Parts);
        double[] scores = new double[set.Code?.Classes ?? 0];
        double[] precisions = set.Code is null
            ? [.. set.TargetVariances().Select(variance => variance > 0 ? 1 / variance : 0)]
            : [];
        double total = set.TotalWeight;
        double band = Band(set.Count);
        for (int row = 0; row < set.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int c = 0; c < errors.Rows; c++)
            {
                ReadOnlySpan<double> outputs = predictions.Row(row).Slice(c * targets, targets);
                double error = set.Code is { } code
                    ? Misclassified(code, outputs, set.Classes![row], scores, band)
                    : SquaredError(outputs, set.Targets.Row(row), precisions);
                errors[c, 0] += set.Weight(row) / total * error;
                errors[c, 1 + row % Scoreboard.Parts] += set.Weight(row) / total * error;
            }
        }
        Guard.NoOverflow<double>(errors.Values);
        return errors;
    }

    public static double[] Means(Matrix errors) => Matrix.Copy(errors.View.Block(0, 0, errors.Rows, 1)).Values;

    [MethodImpl(Jit.Inline)]
    private static double SquaredError(ReadOnlySpan<double> outputs, ReadOnlySpan<double> targets, double[] precisions)
    {
        double error = 0;
        for (int t = 0; t < precisions.Length; t++)
        {
            double difference = outputs[t] - targets[t];
            error += precisions[t] * difference * difference / precisions.Length;
        }
        return error;
    }

    [MethodImpl(Jit.Inline)]
    private static double Misclassified(
        OutputCode code, ReadOnlySpan<double> outputs, int truth, double[] scores, double band)
    {
        double margin = truth == 1 ? outputs[0] : -outputs[0];
        if (code.Classes > 2)
        {
            code.Decode(outputs, scores, []);
            double own = scores[truth];
            scores[truth] = double.NegativeInfinity;
            margin = (own - scores[Vectors.IndexOfMax(scores)]) / 2;
        }
        double u = Math.Clamp(margin / band, -1, 1);
        return 0.5 - u * (0.75 - 0.25 * u * u);
    }
}
