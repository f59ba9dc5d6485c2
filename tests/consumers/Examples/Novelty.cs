using FastKernelCore;

namespace Examples;

/// <summary>Flags rows that lie far from the subspace of normal ones.</summary>
internal static class Novelty
{
    public static void Run()
    {
        Rows normal = Rings.Draw(500, rings: 1, seed: 1).Rows;
        Rows heldOut = Rings.Draw(500, rings: 1, seed: 2).Rows;

        Projection model = KernelPca.Greedy(normal, new() { Kernel = Kernel.Gaussian(sigma: 0.5), Variance = 0.95 });
        double[] residuals = model.Residual(heldOut);
        double threshold = residuals.Order().ElementAt(residuals.Length * 99 / 100);   // 1% false alarms
        bool novel = model.Residual([0.0, 0.0]) > threshold;

        int alarms = model.Residual(Rings.Draw(500, rings: 1, seed: 3).Rows).Count(residual => residual > threshold);
        Expect.That(novel, $"the ring's middle, which is the mean of its rows, is novel: {novel}");
        Expect.That(alarms < 20, $"{alarms} false alarms in 500 new rows");
    }
}
