using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Fits several folds in step, and stops them all by their mean held-out loss.</summary>
/// <remarks>One stop for all is far less noisy than one for each, and flatters the held-out outputs less.</remarks>
internal sealed class CrossValidator(FoldPlan folds, FitSettings settings, Workers workers)
{
    private readonly int[][] _heldOut = [.. Enumerable.Range(0, FittedFolds(folds, settings)).Select(folds.HeldOut)];

    /// <summary>The rows that each fold learns from.</summary>
    public int TrainingRows => folds.OfRow.Length - _heldOut[0].Length;

    /// <param name="name">The member's.</param>
    /// <param name="start">Starts a fold's fit, given its number, its training rows and its held-out rows.</param>
    /// <param name="goal">The loss, and the targets of all rows.</param>
    /// <param name="maxEpochs">Where it stops though the loss still falls.</param>
    public Member Fit(string name, Func<int, int[], int[], IFoldFit> start, Goal goal, int maxEpochs)
    {
        (Objective objective, Targets targets, _) = goal;
        var fits = new IFoldFit[_heldOut.Length];
        workers.For(fits.Length, fold => fits[fold] = start(fold, folds.Training(fold), _heldOut[fold]));
        float[][] outputs = Array.ConvertAll(_heldOut, rows => new float[rows.Length * objective.Outputs]);
        float[] heldOut = new float[targets.Values.Length];
        Array.Fill(heldOut, float.NaN);

        double[] losses = new double[fits.Length];
        double bestLoss = double.PositiveInfinity;
        int bestEpoch = 0, lastGain = 0;
        double LastEpoch() => Math.Min(maxEpochs, lastGain * settings.PatienceFactor + settings.Patience);
        for (int epoch = 1; epoch <= LastEpoch(); epoch++)
        {
            workers.For(fits.Length, fold =>
            {
                fits[fold].RunEpoch(outputs[fold], workers.Cancellation);
                losses[fold] = Loss(outputs[fold], _heldOut[fold], targets, objective);
            });

            double loss = Vectors.Sum(losses);
            if (loss < bestLoss * (1 - settings.MinGain))
                lastGain = epoch;
            if (epoch > 1 && !(loss < bestLoss))
                continue;
            bestLoss = loss;
            bestEpoch = epoch;
            for (int fold = 0; fold < fits.Length; fold++)
            {
                fits[fold].Keep();
                Spread(outputs[fold], _heldOut[fold], heldOut);
            }
        }
        return new(name, Array.ConvertAll(fits, fit => fit.Best()), heldOut) { Epochs = bestEpoch };
    }

    private static int FittedFolds(FoldPlan folds, FitSettings settings) =>
        Math.Min(Math.Max(settings.FoldRows / folds.OfRow.Length, 2), folds.Count);

    [MethodImpl(Jit.Hot)]
    private static double Loss(float[] outputs, int[] rows, Targets targets, Objective objective)
    {
        double sum = 0;
        for (int i = 0, width = objective.Outputs; i < rows.Length; i++)
            sum += targets.Weights[rows[i]] * objective.Value(outputs.AsSpan(i * width, width), targets.Row(rows[i]));
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private static void Spread(float[] outputs, int[] rows, float[] all)
    {
        for (int i = 0, width = outputs.Length / rows.Length; i < rows.Length; i++)
            outputs.AsSpan(i * width, width).CopyTo(all.AsSpan(rows[i] * width));
    }
}
