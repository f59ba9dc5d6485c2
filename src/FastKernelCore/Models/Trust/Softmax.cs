using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Class probabilities from logits. One logit stands for two classes: it is the second's, and the first's is 0.
/// </summary>
internal static class Softmax
{
    [MethodImpl(Jit.Hot)]
    public static void Of(ReadOnlySpan<double> logits, double factor, Span<double> chances)
    {
        if (logits.Length == 1)
        {
            double less = Math.Exp(-Math.Abs(factor * logits[0]));
            (double low, double high) = (less / (1 + less), 1 / (1 + less));
            (chances[0], chances[1]) = logits[0] > 0 ? (low, high) : (high, low);
            return;
        }
        double largest = logits[Vectors.IndexOfMax(logits)], sum = 0;
        for (int c = 0; c < logits.Length; c++)
            sum += chances[c] = Math.Exp(factor * (logits[c] - largest));
        for (int c = 0; c < logits.Length; c++)
            chances[c] /= sum;
    }

    /// <summary>
    /// The factor on the logits with the least log loss, by Newton's method. Labels are softened so that it is finite.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double BestFactor(Matrix logits, int[] classes, double[] weights)
    {
        int count = Math.Max(logits.Columns, 2);
        double[] chances = new double[count], both = new double[2];
        double doubt = 1.0 / (logits.Rows + 2), factor = 3;
        for (int step = 0; step < 30; step++)
        {
            double slope = 0, curvature = 1e-300;
            for (int i = 0; i < logits.Rows; i++)
            {
                ReadOnlySpan<double> own = logits.Row(i);
                Of(own, factor, chances);
                if (own.Length == 1)
                {
                    both[1] = own[0];
                    own = both;
                }
                double mean = 0, square = 0, flat = 0, weight = weights.Length == 0 ? 1 : weights[i];
                for (int c = 0; c < count; c++)
                {
                    (mean, square, flat) = (mean + chances[c] * own[c], square + chances[c] * own[c] * own[c],
                        flat + own[c] / count);
                }
                slope += weight * (mean - (1 - doubt) * own[classes[i]] - doubt * flat);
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
