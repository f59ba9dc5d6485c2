using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Fits a <see cref="MarginCalibration"/> to held-out margins by their log loss.</summary>
internal sealed class CalibrationFit(Matrix margins, int[] classes, double[] weights)
{
    private const int Steps = 25, MaxValues = 200_000;

    /// <summary>In nats: on the squared log ratio of neighbouring slopes, and on a squared bias.</summary>
    private const double BendPrior = 1.5, BiasPrior = 0.5;

    private readonly int _pieces = MarginCalibration.Bends.Length + 1;

    public static MarginCalibration Of(HeldOut held, int seed)
    {
        OutputCode code = held.Set.Code!.Value;
        int[] rows = Folds.Sample(held.Set.Count, held.Set.Classes, Math.Max(MaxValues / code.MarginCount, 200), seed);
        TrainingSet set = held.Set.Subset(rows);
        Matrix margins = code.Margins(held.Outputs.GatherRows(rows));
        double mean = set.TotalWeight / set.Count;
        var fit = new CalibrationFit(margins, set.Classes!, [.. rows.Select((_, i) => set.Weight(i) / mean)]);
        double slope = Math.Clamp(Softmax.BestFactor(margins, set.Classes!, set.Weights), 0.1, 1e6);

        // A point holds the log of each piece's slope, and then each margin's bias.
        double[] start = [.. Enumerable.Repeat(Math.Log(slope), fit._pieces), .. new double[margins.Columns]];
        var search = new Lbfgs(fit.Loss, start);
        for (int step = 0; step < Steps; step++)
        {
            if (!search.Step())
                break;
        }
        return fit.At(search.Point);
    }

    private MarginCalibration At(double[] point) => new([.. point[.._pieces].Select(Math.Exp)], point[_pieces..]);

    // As Platt does, each label is softened by one imagined row, so that a perfect fit does not claim certainty.
    [MethodImpl(Jit.Hot)]
    private double Loss(double[] point, double[] gradient)
    {
        MarginCalibration calibration = At(point);

        // Two classes have one margin, the second's; the first has the logit 0.
        int count = Math.Max(margins.Columns, 2);
        int first = count - margins.Columns;
        double[] logits = new double[margins.Columns];
        double[] probabilities = new double[count];
        double smoothing = 1.0 / (margins.Rows + 2);
        double loss = 0;
        Array.Clear(gradient);
        for (int i = 0; i < margins.Rows; i++)
        {
            calibration.OfMargins(margins.Row(i), logits, probabilities);
            double maxLogit = first == 1 ? Math.Max(logits[0], 0) : logits[Vectors.IndexOfMax(logits)];
            double logSumExp = maxLogit - Math.Log(probabilities[Vectors.IndexOfMax(probabilities)]);
            loss += weights[i] * logSumExp;
            for (int c = first; c < count; c++)
            {
                double truth = (c == classes[i] ? 1 - smoothing : 0) + smoothing / count;
                double logitGradient = weights[i] * (probabilities[c] - truth);
                loss -= weights[i] * truth * logits[c - first];
                gradient[_pieces + c - first] += logitGradient;
                for (int piece = 0; piece < _pieces; piece++)
                {
                    double part = MarginCalibration.Part(margins[i, c - first], piece);
                    gradient[piece] += logitGradient * calibration.Slopes[piece] * part;
                }
            }
        }
        for (int piece = 1; piece < _pieces; piece++)
        {
            double bend = point[piece] - point[piece - 1];
            loss += BendPrior * bend * bend;
            gradient[piece] += 2 * BendPrior * bend;
            gradient[piece - 1] -= 2 * BendPrior * bend;
        }
        Vectors.AddScaled<double>(gradient.AsSpan(_pieces), 2 * BiasPrior, calibration.Biases);
        return loss + BiasPrior * Vectors.Dot<double>(calibration.Biases, calibration.Biases);
    }
}
