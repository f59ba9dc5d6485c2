using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Which columns a teacher uses, also where they tell nothing alone: its answer moves more in the mixed rows that swap
/// them.
/// </summary>
internal static class SwapImportance
{
    /// <summary>
    /// For each source, the square of the standard errors by which it moves the answer more; 0 if it moves it less.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double[] ChiSquares(Targets targets, RowMix mix, int sources)
    {
        double[] moves = new double[mix.Count - mix.RealRows];
        for (int i = 0; i < moves.Length; i++)
        {
            ReadOnlySpan<float> mixed = targets.Row(mix.RealRows + i), real = targets.Row(mix[mix.RealRows + i].First);
            for (int output = 0; output < mixed.Length; output++)
                moves[i] += Math.Abs(mixed[output] - real[output]);
        }
        Vectors.Scale<double>(moves, 1, -moves.Average());

        // A row that swaps many columns moves more, so each column is set against the row's own share.
        double[] sums = new double[sources], squares = new double[sources];
        for (int i = 0; i < moves.Length; i++)
        {
            RowMix.Row row = mix[mix.RealRows + i];
            double share = (double)row.SwapCount / sources;
            for (int source = 0; source < sources; source++)
            {
                double product = moves[i] * (row.SwapsAsNumber(source) - share);
                sums[source] += product;
                squares[source] += product * product;
            }
        }
        return [.. sums.Zip(squares, (sum, square) => sum > 0 ? sum * sum / square : 0)];
    }
}
