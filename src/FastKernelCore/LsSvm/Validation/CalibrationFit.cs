using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Fits a <see cref="MarginCalibration"/> to held-out margins by their log loss.</summary>
internal sealed class CalibrationFit(Matrix margins, int[] classes, double[] weights)
{
    private const int Steps = 25, MostValues = 200_000;

    /// <summary>In nats: on the squared log ratio of neighbouring slopes, and on a squared bias.</summary>
    private const double BendPrior = 1.5, BiasPrior = 0.5;

    private readonly int _pieces = MarginCalibration.Bends.Length + 1;

    public static MarginCalibration Of(HeldOut held, int seed)
    {
        OutputCode code = held.Set.Code!.Value;
        int[] rows = Folds.Sample(held.Set.Count, held.Set.Classes, Math.Max(MostValues / code.MarginCount, 200), seed);
        TrainingSet set = held.Set.Subset(rows);
        Matrix margins = code.Margins(new Matrix(held.Outputs.AsRows().Gather(rows).Values.ToArray(), rows.Length, code.Outputs));
        double mean = set.TotalWeight / set.Count;
        var fit = new CalibrationFit(margins, set.Classes!, [.. rows.Select((_, i) => set.Weight(i) / mean)]);
        double slope = Math.Clamp(Softmax.BestFactor(margins, set.Classes!, set.Weights), 0.1, 1e6);
        var search = new Lbfgs(fit.Loss, [.. Enumerable.Repeat(Math.Log(slope), fit._pieces), .. new double[margins.Columns]]);
        for (int step = 0; step < Steps && search.Step();)
            step++;
        return fit.At(search.Point);
    }

    private MarginCalibration At(double[] point) => new([.. point[.._pieces].Select(Math.Exp)], point[_pieces..]);

    // As Platt does, each label is softened by one imagined row, so that a perfect fit does not claim certainty.
    [MethodImpl(Jit.Hot)]
    private double Loss(double[] point, double[] gradient)
    {
        MarginCalibration calibration = At(point);
        int count = Math.Max(margins.Columns, 2), first = count - margins.Columns;
        double[] logits = new double[margins.Columns], chances = new double[count];
        double loss = 0, doubt = 1.0 / (margins.Rows + 2);
        Array.Clear(gradient);
        for (int i = 0; i < margins.Rows; i++)
        {
            calibration.OfMargins(margins.Row(i), logits, chances);
            double normaliser = (first == 1 ? Math.Max(logits[0], 0) : logits[Vectors.IndexOfMax(logits)]) - Math.Log(
                chances[Vectors.IndexOfMax(chances)]);
            loss += weights[i] * normaliser;
            for (int c = first; c < count; c++)
            {
                double truth = (c == classes[i] ? 1 - doubt : 0) + doubt / count, miss = weights[i] * (chances[c] - truth);
                loss -= weights[i] * truth * logits[c - first];
                gradient[_pieces + c - first] += miss;
                for (int piece = 0; piece < _pieces; piece++)
                    gradient[piece] += miss * calibration.Slopes[piece] * MarginCalibration.Part(margins[i, c - first], piece);
            }
        }
        for (int piece = 1; piece < _pieces; piece++)
        {
            double bend = point[piece] - point[piece - 1];
            loss += BendPrior * bend * bend;
            (gradient[piece], gradient[piece - 1]) = (gradient[piece] + 2 * BendPrior * bend,
                gradient[piece - 1] - 2 * BendPrior * bend);
        }
        Vectors.AddScaled<double>(gradient.AsSpan(_pieces), 2 * BiasPrior, calibration.Biases);
        return loss + BiasPrior * Vectors.Dot<double>(calibration.Biases, calibration.Biases);
    }
}
