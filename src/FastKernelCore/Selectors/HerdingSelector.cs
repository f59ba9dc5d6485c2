namespace FastKernelCore;

public static partial class Selectors
{
    /// <summary>
    /// Kernel herding: each next row is the one that brings the centers' mean in feature space nearest to the data's.
    /// </summary>
    /// <remarks>
    /// It works on a sample of 16,384 rows, or of four times the centers if that is more. No row is taken twice.
    /// </remarks>
    public static Selector Herding() => new HerdingSelector();
}

internal sealed class HerdingSelector() : Selector("herding")
{
    private const int SampleRows = 16384;

    internal override bool UsesKernel => true;

    internal override CenterSet Select(SelectionRequest request)
    {
        int[] chosen = new int[request.Count!.Value];
        int size = (int)Math.Min(request.Rows.Count, Math.Max(SampleRows, 4L * chosen.Length));
        int[] sample = [.. new SeededRandom(request.Run.Seed).Sample(request.Rows.Count, size).Order()];
        Rows rows = request.Rows.Gather(sample);
        PackedCenters<double> packed = request.Kernel.Pack(rows);
        double[] attraction = packed.WeightedSums([.. Enumerable.Repeat(1.0 / size, size)], rows, request.Run.Workers);
        double[] repulsion = new double[size], scores = new double[size];
        for (int i = 0; i < size; i++)
            repulsion[i] = request.Kernel.Diagonal(rows[i]) / 2;

        // After t centers, x lowers the MMD most where mean k(x, ·) − (Σ k(x, c) + k(x, x) / 2) / (t + 1) is
        // largest.
        for (int t = 0; t < chosen.Length; t++)
        {
            request.Run.Report("selecting", (double)t / chosen.Length);
            attraction.CopyTo(scores, 0);
            Vectors.AddScaled<double>(scores, -1.0 / (t + 1), repulsion);
            int best = Vectors.IndexOfMax(scores);
            chosen[t] = sample[best];
            attraction[best] = double.NegativeInfinity;
            packed.KernelRow(rows[best], scores);
            Vectors.AddScaled<double>(repulsion, 1, scores);
        }
        return CenterSet.OfRows(request.Rows, chosen);
    }
}
