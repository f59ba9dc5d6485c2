using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Class probabilities from logits. One logit stands for two classes: it is the second's, and the first's is 0.
/// </summary>
internal static class Softmax
{
    [MethodImpl(Jit.Hot)]
    public static void Of(ReadOnlySpan<double> logits, double factor, Span<double> probabilities)
    {
        if (logits.Length == 1)
        {
            double oddsOfLoser = Math.Exp(-Math.Abs(factor * logits[0]));
            int winner = logits[0] > 0 ? 1 : 0;
            probabilities[winner] = 1 / (1 + oddsOfLoser);
            probabilities[1 - winner] = oddsOfLoser / (1 + oddsOfLoser);
            return;
        }
        double largest = logits[Vectors.IndexOfMax(logits)];
        double sum = 0;
        for (int c = 0; c < logits.Length; c++)
        {
            double odds = Math.Exp(factor * (logits[c] - largest));
            probabilities[c] = odds;
            sum += odds;
        }
        for (int c = 0; c < logits.Length; c++)
            probabilities[c] /= sum;
    }

    /// <summary>
    /// The factor on the logits with the least log loss, by Newton's method. Labels are softened so that it is finite.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double BestFactor(Matrix logits, int[] classes, double[] weights)
    {
        int count = Math.Max(logits.Columns, 2);
        double[] probabilities = new double[count];
        double[] twoLogits = new double[2];
        double smoothing = 1.0 / (logits.Rows + 2);
        double factor = 3;
        for (int step = 0; step < 30; step++)
        {
            double slope = 0, curvature = 1e-300;
            for (int i = 0; i < logits.Rows; i++)
            {
                ReadOnlySpan<double> row = logits.Row(i);
                Of(row, factor, probabilities);
                if (row.Length == 1)
                {
                    twoLogits[1] = row[0];
                    row = twoLogits;
                }

                // The logit's mean and mean square under the model's probabilities, and its mean under equal ones.
                double mean = 0, square = 0, uniformMean = 0;
                for (int c = 0; c < count; c++)
                {
                    mean += probabilities[c] * row[c];
                    square += probabilities[c] * row[c] * row[c];
                    uniformMean += row[c] / count;
                }
                double weight = weights.Length == 0 ? 1 : weights[i];
                slope += weight * (mean - (1 - smoothing) * row[classes[i]] - smoothing * uniformMean);
                curvature += weight * Math.Max(square - mean * mean, 0);
            }
            double before = factor;
            factor = Math.Clamp(factor - slope / curvature, factor / 2, factor * 3);
            if (Math.Abs(factor - before) < 0.01 * before)
                break;
        }
        return factor;
    }
}
